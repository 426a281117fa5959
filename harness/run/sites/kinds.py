"""Which kind of instance a config names. The imports are late, for the paper's runs."""

from typing import TYPE_CHECKING

from harness.config.catalog import Config
from harness.config.jobs import scenario_part
from harness.config.parts import build
from models import InputError, InstanceFamily

if TYPE_CHECKING:
    from harness.run.sites.requirements import RequirementsSite


def named_instance(config: Config) -> "InstanceFamily | RequirementsSite | None":
    """A published family, or a site with a table of requirements. None for a site with queues."""
    if not config.get("instance"):
        return None
    if isinstance(family := build(config["instance"], "instance"), InstanceFamily):
        if config.get("staff"):
            raise InputError("This instance has its own people, so it cannot take staff=file.")
        return family
    from harness.run.sites.requirements import RequirementsFile, requirements_site

    if not isinstance(family, RequirementsFile):
        raise InputError(f"{config['instance']['_target_']} must be a models.InstanceFamily.")
    return requirements_site(scenario_part(config))
