import numpy as np
import pytest

from analysis.tables import scorecard
from analysis.thompson import claims, paper
from analysis.thompson.evidence import DIFFERS, HOLDS, TOO_CLOSE, UNTESTABLE, Evidence
from tests.analysis.studies import papers_design, study_of

RANKING = "From the cheapest, the approaches rank as in Table 6"
COSTS, SECONDS = (paper.TABLE_6[column].to_dict() for column in ("cost", "seconds"))
SMALL = papers_design(cdc=["gradual"], acr=["low"])


def verdicts(scenarios, costs):
    card = claims.scorecard(Evidence(study_of(scenarios, costs)), claims.ON_COST)
    return card.set_index("Claim").Verdict


def test_the_papers_own_means_bear_out_its_claims_about_means():
    evidence = Evidence(study_of(SMALL[SMALL.rep == "1"], COSTS, SECONDS))
    card = claims.scorecard(evidence, claims.ON_COST)
    assert card.Ours[:6].tolist() == card.Paper[:6].tolist()
    assert set(card.Verdict[:6]) == {HOLDS}
    assert set(claims.scorecard(evidence, claims.ON_TIME).Verdict) == {HOLDS}
    found = card.set_index("Claim").Verdict
    assert found["At CST 20, MDL1 and MDL2 both beat MDL3"] == DIFFERS
    assert found["MDL6's saving over MDL1 falls as TIM rises"] == TOO_CLOSE
    assert found["MDL6 is the cheapest at every level of ACR, IND and CDC"] == UNTESTABLE
    assert "means alone" in scorecard.on_cost(evidence).note


@pytest.mark.parametrize(
    ("excess", "scatter", "expected"),
    [(-16, 1, HOLDS), (-16, 30, TOO_CLOSE), (16, 30, TOO_CLOSE), (16, 1, DIFFERS)],
)
def test_a_verdict_needs_a_gap_that_chance_cannot_explain(excess, scatter, expected):
    mdl2 = COSTS["MDL1"] + excess + np.where(SMALL.rep == "1", scatter, -scatter)
    assert verdicts(SMALL, COSTS | {"MDL2": mdl2})[RANKING] == expected


def test_a_claim_about_every_level_falls_with_one():
    scenarios = papers_design()
    mdl6 = np.where(scenarios.ind == "bimodal", 2300, 2100)
    found = verdicts(scenarios, COSTS | {"MDL6": mdl6})
    assert found["MDL6 is the cheapest of the six approaches"] == HOLDS
    assert found["MDL6 is the cheapest at every level of ACR, IND and CDC"] == DIFFERS


def test_timings_have_a_table_of_their_own():
    evidence = Evidence(study_of(SMALL, COSTS, dict.fromkeys(COSTS, 1.0)))
    cost, time = scorecard.on_cost(evidence).shown, scorecard.on_time(evidence).shown
    assert (len(cost), time.Verdict.tolist()) == (15, [TOO_CLOSE, TOO_CLOSE])


def test_a_conclusion_depends_on_a_factor_that_turns_it():
    scenarios = papers_design(acr=["low"], site=["north", "south"])
    mdl2 = np.where(scenarios.site == "north", 2490, 2600)
    table = scorecard.survival(study_of(scenarios, COSTS | {"MDL2": mdl2}), "site")
    rows = table.shown.set_index("Claim")
    assert rows.loc[RANKING].tolist() == ["depends", HOLDS, DIFFERS]
    assert rows.Conclusion.iloc[0] == "always holds"
