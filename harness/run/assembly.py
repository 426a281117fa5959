"""From a config to the computation of its run."""

from harness.config.catalog import Config
from harness.config.jobs import scenario_part
from harness.config_terms import naming_config_keys
from harness.run.compute import Computation, SimulatedComputation, SiteComputation
from harness.run.families import FamilyComputation
from harness.run.sites.kinds import named_instance
from harness.run.sites.queueing_site import queueing_site
from models import InstanceFamily


def computation_of(config: Config) -> Computation:
    """Raises an `InputError` if the run cannot start."""
    with naming_config_keys():
        instance = named_instance(config)
        if isinstance(instance, InstanceFamily):
            return FamilyComputation(instance, config)
        if instance:
            return SiteComputation(instance, config)
        return SimulatedComputation(queueing_site(scenario_part(config)), config)
