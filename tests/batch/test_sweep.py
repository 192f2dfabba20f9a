import os
import shutil
import signal
from pathlib import Path

import pytest

import wavetank
from scripts.kill_and_resume import differences
from tests.batch.conftest import PERIOD, column
from tests.resume.tools import PISTON
from wavetank.analysis.reports.sweep_columns import summary_columns
from wavetank.batch import worker
from wavetank.results import lock
from wavetank.results.reader import Result
from wavetank.studies.opening import saved_run

TWO = "flume.yaml", "--vary", f"{PERIOD}=1.5,2", "-o", "out"


def stamps():
    return {path.name: path.stat().st_mtime_ns for path in Path("out").glob("member-*")}


def test_members_are_the_runs_that_they_stand_for(sweep):
    done = sweep(*TWO, "--vary", "geometry.depth=1,2", "--set", "time.duration=8", "--jobs", 2)
    assert (done.code, done.out) == (0, "out/summary.csv: 4 finished\n")
    header = Path("out/summary.csv").read_text().splitlines()[0]
    assert header.startswith(f"member,{PERIOD},geometry.depth,status,wall_seconds,gauge1_")
    assert column("out", PERIOD) == ["1.5", "1.5", "2", "2"]

    case = wavetank.load_case("flume.yaml", [f"{PERIOD}=2", "time.duration=8"])
    alone = wavetank.run(case, "alone.h5")
    assert differences(Result(Path("out/member-0002.h5")), alone) == {}
    assert differences(wavetank.run("out/member-0002.yaml", "again.h5"), alone) == {}
    height = summary_columns(saved_run(alone))["gauge1_Hm0"]
    assert float(column("out", "gauge1_Hm0")[2]) == pytest.approx(height, rel=1e-8)
    logs = [path.read_text() for path in Path("out").glob("*.log")]
    assert len({log.partition("as process ")[2].split()[0] for log in logs}) == 2


def test_a_second_call_runs_only_what_is_left(sweep):
    assert sweep(*TWO, "--task", 1).code == 0
    assert column("out", "status") == ["pending", "finished"]
    before = stamps()
    assert sweep(*TWO).code == 0
    assert column("out", "status") == ["finished"] * 2
    assert before.items() < stamps().items()


def test_the_summary_is_rebuilt_from_the_results(sweep):
    sweep(*TWO)
    before = Path("out/summary.csv").read_bytes()
    Path("out/summary.csv").unlink()
    shutil.rmtree("out/.outcomes")
    assert sweep("out", "--summary").code == 0
    assert Path("out/summary.csv").read_bytes() == before
    Path("out/member-0000.h5").unlink()
    Path("out/member-0001.h5").write_text("spoilt")
    sweep("out", "--summary")
    assert column("out", "status") == ["pending", "failed"]


def test_a_moved_folder_needs_nothing_else(sweep):
    for folder, amplitude in (("a", 0.01), ("b", 0.02)):
        Path(folder).mkdir()
        Path(folder, "my $waves.csv").write_text(f"0.7,{amplitude},0\n")
    files = "wavemaker.motion.file=a/my $waves.csv,b/my $waves.csv"
    kind = "wavemaker.motion={kind: components}"
    assert sweep("flume.yaml", "--set", kind, "--vary", files, "-o", "out", "--dry-run").code == 0
    assert stamps() == {}
    Path("flume.yaml").unlink()
    for folder in "ab":
        shutil.rmtree(folder)
    moved = Path("out").rename("it's moved")
    assert sweep(moved).code == 0
    low, high = map(float, column(moved, "gauge1_Hm0"))
    assert high / low == pytest.approx(2, rel=0.05)


def test_a_table_gives_a_member_for_each_row_and_text_stays_text(sweep):
    rows = ["title,geometry.start", "=1+1,-1", '"a, $b ""c""",', "@é,0"]
    Path("runs.csv").write_text("\n".join(rows), encoding="utf-8")
    assert (
        sweep("flume.yaml", "--table", "runs.csv", "--set", "damping=null", "-o", "out").code == 0
    )
    assert column("out", "title") == ["'=1+1", 'a, $b "c"', "'@é"]
    assert column("out", "geometry.start") == ["-1", "", "0"]
    assert wavetank.load_case("out/member-0000.yaml").settings.title == "=1+1"


def test_a_key_set_within_a_varied_section_is_kept(sweep):
    beach = "damping.beach={start: 7, end: 10}"
    sweep("flume.yaml", "--set", "damping.beach.strength=2", "--vary", beach, "-o", "out")
    beach = wavetank.load_case("out/member-0000.yaml").settings.damping.beach
    assert (beach.start, beach.strength) == (7, 2)


def test_every_member_is_validated_before_any_runs(sweep):
    Path("runs.csv").write_text("wavemaker.motion.height\n0.05\n2\n")
    done = sweep(*TWO, "--table", "runs.csv")
    assert done.code == 2
    assert done.err.startswith("error: runs.csv:3: wavemaker.motion.height: 2 m is too steep")
    assert f"(member 3: wavemaker.motion.height=2, {PERIOD}=2)" in done.err
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (TWO[:3], "Add -o DIR"),
        (["flume.yaml", "-o", "out"], "nothing is varied"),
        (["."], "holds no sweep"),
        ([".", *TWO[1:]], "is a folder"),
        ([*TWO[:4], "flume.yaml"], "is a file"),
        ([*TWO, "--vary", "geometry.dept=1,2"], "--vary: geometry.dept: is not a key"),
        ([*TWO, "--set", "nonsense"], "is not KEY=VALUE"),
        ([*TWO, "--set", f"{PERIOD}=3"], "is also varied"),
        ([*TWO, "--table", "absent.csv"], "does not exist"),
        ([*TWO, "--task", "2"], "from 0 to 1"),
        ([*TWO, "--jobs", "0"], "1 or more"),
        ([*TWO, "--task", "0", "--slurm"], "Leave out --slurm"),
        ([*TWO, "--partition", "a"], "Add --slurm"),
        ([*TWO, "--slurm", "--time", "2h"], "not a time to Slurm"),
        ([*TWO, "--slurm", "--sbatch=--array=1"], "set by the sweep"),
        ([*TWO, "--slurm", "--sbatch=--comment=a\nb"], "on one line"),
    ],
)
def test_mistakes_get_one_line(sweep, arguments, message):
    done = sweep(*arguments)
    assert (done.code, len(done.err.splitlines())) == (2, 1)
    assert message in done.err
    assert not Path("out").exists()


def test_a_sweep_may_gain_members_and_the_old_ones_keep_their_numbers(sweep):
    sweep(*TWO)
    before = stamps()
    Path("flume.yaml").write_text("# a comment is no change" + PISTON)
    assert sweep("flume.yaml", "--vary", f"{PERIOD}=2.5:1.5:-0.5", "-o", "out").code == 0
    assert column("out", PERIOD) == ["1.5", "2", "2.5"]
    assert before.items() < stamps().items()


def test_any_other_sweep_is_kept_out(sweep):
    Path("bed.csv").write_text("4,1\n6,0.8\n")
    bed = "--set", "geometry={kind: polygon, length: 10, file: bed.csv}"

    def refusal(*arguments):
        done = sweep(*arguments)
        assert done.code == 2
        return done.err

    assert sweep(*TWO, "--vary", "title=a", "--dry-run").code == 0  # which commits to nothing
    assert sweep(*TWO, *bed, "--summary").code == 0
    before = Path("out/sweep.json").read_bytes()
    assert "member 1 (" in refusal("flume.yaml", "--vary", f"{PERIOD}=1.5,3", "-o", "out", *bed)
    assert "it varies" in refusal(*TWO, *bed, "--vary", "title=a")
    assert "its --set was" in refusal(*TWO)
    Path("bed.csv").write_text("4,1\n6,0.7\n")
    assert "bed.csv has changed" in refusal(*TWO, *bed)
    Path("flume.yaml").write_text(PISTON.replace("0.05}}", "0.04}}"))
    assert "flume.yaml differs" in refusal(*TWO, *bed)
    assert Path("out/sweep.json").read_bytes() == before
    shutil.copy("flume.yaml", "out/base.yaml")
    assert "base.yaml has changed" in refusal("out")
    Path("out/sweep.json").write_bytes(before[:50])
    assert "is damaged" in refusal("out")
    Path("out/sweep.json").unlink()
    assert "would be overwritten" in refusal(*TWO)


def test_a_failure_stops_no_other_member(sweep):
    steep = "initial={kind: linear, height: 0.3, wavelength: 2.5},null"
    settings = "--set", "wavemaker=null", "--set", "numerics={model: hos, modes: 400}"
    done = sweep("flume.yaml", "--vary", steep, *settings, "--set", "time.duration=1", "-o", "out")
    assert done.code == 3
    assert "error: member 0 (" in done.err
    assert column("out", "status") == ["failed", "finished"]
    assert "failed: the run stopped" in Path("out/member-0000.log").read_text()


def test_a_crash_stops_no_other_member_and_is_tried_again(sweep, monkeypatch):
    execute = worker.execute

    def crash_on_the_first(case, path, **options):
        if "0000" in path.name:
            os.kill(os.getpid(), signal.SIGKILL)
        return execute(case, path, **options)

    with monkeypatch.context() as patch:
        patch.setattr(worker, "execute", crash_on_the_first)
        done = sweep(*TWO)
    assert done.code == 1
    assert "its process died" in done.err
    assert column("out", "status") == ["failed", "finished"]
    assert sweep("out").code == 0


def test_a_member_that_another_job_holds_is_left_to_it(sweep):
    sweep(*TWO, "--dry-run")
    with lock.writing(Path("out/member-0000.h5")):
        assert sweep("out").code == 75
        assert sweep("out", "--task", 0).code == 1
    assert column("out", "status") == ["pending", "finished"]


def test_a_tiny_wall_time_gets_there_in_the_end(sweep):
    arguments = *TWO, "--set", "time.duration=0.1", "--max-walltime", "1e-6"
    codes = [sweep(*arguments).code]
    while codes[-1] == 75 and len(codes) < 50:
        codes.append(sweep(*arguments).code)
    assert (codes[0], codes[-1]) == (75, 0)
