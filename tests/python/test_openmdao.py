"""The driver on the Sellar problem, beside ScipyOptimizeDriver."""

import numpy as np
import openmdao.api as om
import pytest
from openmdao.test_suite.components.sellar import SellarDerivatives

from n4mcl.openmdao import N4mclDriver


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sellar(driver, is_scaled=False):
    solvers = {
        "nonlinear_solver": om.NonlinearBlockGS(atol=1e-13, rtol=1e-13, maxiter=50),
        "linear_solver": om.DirectSolver(),
    }
    problem = om.Problem(SellarDerivatives(**solvers), driver, reports=False)
    model = problem.model
    model.add_design_var(
        "z", lower=np.array([-10.0, 0.0]), upper=10.0, ref=np.array([5.0, 0.5]) if is_scaled else None
    )
    model.add_design_var("x", lower=0.0, upper=10.0, **({"ref0": -1.0, "ref": 3.0} if is_scaled else {}))
    model.add_objective("obj", ref=30.0 if is_scaled else None)
    model.add_constraint("con1", upper=0.0, ref=0.1 if is_scaled else None)
    model.add_constraint("con2", lower=-100.0, upper=0.0)
    problem.set_solver_print(-1)
    problem.setup()
    return problem


@pytest.mark.parametrize("options", [{}, {"use_derivatives": False}])
@pytest.mark.parametrize("is_scaled", [False, True])
def test_it_finds_scipys_optimum(is_scaled, options):
    theirs = sellar(om.ScipyOptimizeDriver(optimizer="SLSQP", tol=1e-10, disp=False), is_scaled)
    ours = sellar(N4mclDriver(**options), is_scaled)
    assert theirs.run_driver().success
    result = ours.run_driver()
    assert result.success
    assert ours["obj"] == pytest.approx(3.18339395, rel=1e-6) and ours["con1"] <= 0
    assert ours["z"] == pytest.approx(theirs["z"], abs=1e-4)
    assert (result.deriv_evals > 0) == (not options)
    assert ours.driver.optimize_result.fun == pytest.approx(ours["obj"][0] / (30 if is_scaled else 1))


def test_a_recorder_gets_every_run_of_the_model_and_the_derivatives():
    driver = N4mclDriver()
    driver.add_recorder(om.SqliteRecorder("cases.sql"))
    driver.recording_options["record_derivatives"] = True
    problem = sellar(driver)
    result = problem.run_driver()
    problem.cleanup()
    cases = om.CaseReader(problem.get_outputs_dir() / "cases.sql").get_cases("driver")
    assert len(cases) == result.model_evals
    assert cases[-1]["obj"] == problem["obj"]
    assert cases[0].derivatives["obj", "x"] == pytest.approx(2.98061, rel=1e-4)


class Logarithm(om.ExplicitComponent):
    def setup(self):
        self.add_input("x", np.array([3.0, 1.0]))
        self.add_output("f")
        self.add_output("total")
        self.declare_partials("*", "*", method="cs")
        self.refusals = 0

    def compute(self, inputs, outputs):
        x = inputs["x"]
        if x[0].real <= 0:
            self.refusals += 1
            raise om.AnalysisError("no logarithm")
        outputs["f"] = 10 * x[0] - np.log(x[0])
        outputs["total"] = x.sum()


def test_an_analysis_error_is_an_undefined_point_and_a_limit_is_a_failure():
    problem = om.Problem(driver=N4mclDriver(maxiter=1), reports=False)
    component = problem.model.add_subsystem("model", Logarithm(), promotes=["*"])
    problem.model.add_design_var("x")
    problem.model.add_objective("f")
    problem.model.add_constraint("total", equals=4.0, linear=True, scaler=2.0)
    problem.setup()
    assert not problem.run_driver().success
    problem.driver.options["maxiter"] = None
    assert problem.run_driver().success
    assert problem["x"] == pytest.approx([0.1, 3.9], rel=1e-4)
    assert component.refusals > 0
