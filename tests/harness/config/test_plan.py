import re

import pytest
from hydra import compose, initialize_config_dir
from omegaconf import OmegaConf

from harness.config.catalog import BUILT_IN, Catalog
from harness.config.jobs import make_jobs
from harness.config.overrides import spell
from harness.config.plan import Plan
from models import InputError

USER_FILES = {
    "cdc/own.yaml": "_target_: models.Logistic\nsteepness: ${cst.lhe}",
    "cdc/global.yaml": "# @package _global_\ncdc: {steepness: 9}\ncst: {extra: 1}\nseed: 7",
    "cdc/child.yaml": "defaults: [rapid, _self_]\nmidpoint_minutes: 3",
    "linked.yaml": "defaults:\n  - config\n  - optional pair: ${ind}_${acr}",
    "pair/bimodal_high.yaml": "note: only for this pair",
    "experiment/seven.yaml": "# @package _global_\ndefaults:\n  - override /cst: '7.5'",
}


@pytest.fixture(scope="module")
def user_dir(tmp_path_factory):
    folder = tmp_path_factory.mktemp("conf")
    for name, text in USER_FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return str(folder)


def plan(arguments, user_dir=None):
    return Plan.of(Catalog(user_dir=user_dir), arguments.split(), multirun=True)


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        ("mdl=1,6 cst=5,7 rep=range(1,3)", 8),
        ("ind=glob(*i*,exclude=uni*) arrivals.amplitude=0,0.5 cdc.steepness=3", 4),
        ("cdc=own,rapid cst=1.25,20", 4),
        ("cdc=global,child cst=1.25,20", 4),
        ("+assumption=default,amplitude mdl=2,6", 4),
        (
            "tours.full_time.breaks.0.after_hours=3,5 acr.day_factors=[1,2],[2,1]",
            4,
        ),
        ("+note=${oc.env:HOME} tim=2.5,3", 2),
        ("tours=paper,mixed ~handover", 2),
    ],
)
def test_fast_composition_equals_hydras(user_dir, arguments, size):
    made = plan(arguments, user_dir)
    configs = list(made.configs())
    assert len({repr(one.overridden) for one in configs}) == size
    with initialize_config_dir(str(BUILT_IN), version_base="1.3"):
        for config, overridden in configs:
            overrides = [
                "~handover"
                if axis.prefix == "~"
                else f"{axis.prefix}{axis.key}={spell(overridden[axis.key])}"
                for axis in made.axes
            ]
            theirs = compose("config", [*overrides, f"hydra.searchpath=['file://{user_dir}']"])
            assert config == OmegaConf.to_container(theirs, resolve=True) | {
                "factors": config["factors"]
            }


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        ("+experiment=paper", 3456),
        ("+experiment=paper rep=1 tim=5,10 mdl=1,6", 288),
        ("cst=5,5.0", 1),
    ],
)
def test_sweeps_have_their_sizes(arguments, size):
    assert len(make_jobs(plan(arguments))) == size


@pytest.mark.parametrize("file", sorted((BUILT_IN / "experiment").iterdir()), ids=lambda f: f.stem)
def test_every_experiment_is_a_sweep_under_its_own_name(file):
    made = Plan.of(Catalog(), [f"+experiment={file.stem}"])
    assert made.multirun
    assert next(made.configs()).config["experiment_name"] == file.stem


def test_an_option_that_is_picked_by_two_others_is_not_missed(user_dir):
    catalog = Catalog(name="linked", user_dir=user_dir)
    configs = Plan.of(catalog, ["ind=unimodal,bimodal", "acr=high,low"], True).configs()
    assert ["pair" in composed.config for composed in configs] == [False, False, True, False]


def test_a_vast_sweep_is_refused_with_its_size():
    with pytest.raises(InputError, match="3,456,000,000,000 runs"):
        plan("+experiment=paper seed=range(1000000000)")


def test_a_yaml_file_may_name_a_number_that_has_no_file(user_dir):
    assert next(plan("+experiment=seven", user_dir).configs()).config["cst"] == {"lhe": 7.5}


def test_a_setting_of_a_swept_group_goes_to_the_options_that_have_it():
    jobs = make_jobs(plan("mdl=6,7 mdl.restarts=2,3"))
    assert [job.name for job in jobs] == ["MDL6", "MDL7 restarts=2", "MDL7 restarts=3"]
    with pytest.raises(InputError, match=r"no setting mdl\.restart\."):
        make_jobs(plan("mdl=6,7 mdl.restart=2"))


def test_text_outside_the_grammar_is_taken_as_written():
    made = Plan.of(Catalog(), ["experiment_name=café (1) = 'best'"])
    assert make_jobs(made)[0].experiment_name == "café (1) = 'best'"


def test_a_users_file_that_would_be_ignored_is_reported(tmp_path):
    (tmp_path / "mdl").mkdir()
    (tmp_path / "mdl/6.yaml").write_text("floor: target")
    with pytest.raises(InputError, match=re.escape(str(tmp_path / "mdl/6.yaml"))):
        Catalog(user_dir=str(tmp_path))


def test_identity_follows_the_settings_that_matter_and_no_others():
    def identity(arguments):
        return make_jobs(plan(arguments))[0].identity

    assert identity("") == identity("workers=1 output_dir=x rerun=true cst=5.0 seed=0")
    assert len({identity(one) for one in ["", "seed=1", "mdl=5", "handover=headcount"]}) == 4
