import json
import os
import subprocess
import sys
import time
from pathlib import Path

import polars as pl
import pytest
from buildings import example
from helpers import EXAMPLES

import pirca
from pirca.cli import main
from pirca.core.workers import as_done
from pirca.workflows import batch as batching
from validation import invented


def folder(count=3):
    Path("houses").mkdir(exist_ok=True)
    for i in range(count):
        data = example("masonry-house")
        data["site"]["zone"] = 1 + i % 4
        data["storeys"][0]["dead"] = f"{400 + i} kgf/m2"
        invented.saved(data, Path("houses", f"casa {i}.toml"))
    return "houses"


def test_one_bad_file_costs_nothing_else_and_a_rerun_skips_the_unchanged(capsys):
    arguments = ["check", folder(), "--out", "out", "--format", "csv", "--json"]
    Path("houses/bad.toml").write_text("format = 1\nname = ", encoding="utf-8")
    pirca.template("prices", "houses/prices.toml")
    assert main(arguments) == 3
    rows = json.loads(capsys.readouterr().out)["results"]
    assert [row["verdict"] for row in rows] == [
        None,
        *(pirca.check(f"houses/casa {i}.toml").verdict for i in range(3)),
    ]
    assert "bad.toml" in rows[0]["message"]
    Path("houses/casa 1.toml").write_bytes(Path("houses/casa 2.toml").read_bytes())
    Path("out/casa 2/results.csv").unlink()
    main(arguments)
    again = json.loads(capsys.readouterr().out)
    assert (again["skipped"], again["results"][2]["worst_ratio"]) == (1, rows[3]["worst_ratio"])
    assert Path("out/casa 2/results.csv").exists()


def test_an_interruption_keeps_what_was_finished(monkeypatch):
    def interrupted(job, items, _scheduler):
        yield 1, job(items[1])
        raise KeyboardInterrupt

    with monkeypatch.context() as patched:
        patched.setattr(batching, "as_done", interrupted)
        assert main(["pushover", folder(), "--out", "out", "--format", "csv"]) == 130
    assert Path("out/results.csv").read_text(encoding="utf-8").count("pending") == 2
    result = pirca.batch("pushover", "houses", out="out", formats=["csv"], lang="en")
    assert (result.skipped, set(result.results["status"])) == (1, {"done"})


def test_a_folder_is_retrofitted():
    result = pirca.batch("retrofit", folder(2), out="out", techniques=["mesh"], formats=["html", "csv"])
    alone = pirca.retrofit("houses/casa 1.toml", techniques=["mesh"])
    assert result.results["cost"].to_list() == [0, alone.options["cost"][0]]
    assert "casa%201/report.html" in Path("out/report.html").read_text(encoding="utf-8")


def test_a_job_that_kills_its_process_takes_no_other_with_it():
    found = dict(as_done(lambda item: os._exit(1) if item == 0 else -item, [1, 0, 2, 3], None))
    assert found == {0: -1, 1: None, 2: -2, 3: -3}


def test_a_cluster_that_loses_a_worker_gives_the_serial_results(monkeypatch):
    distributed = pytest.importorskip("distributed")
    serial = {path.name: pirca.check(path).to_dict() for path in Path(folder(8)).iterdir()}
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        stopped = []

        def stopping(*arguments):
            for done in as_done(*arguments):
                if not stopped:
                    stopped.append(next(iter(cluster.workers.values())).process.process)
                    stopped[0].terminate()
                yield done

        monkeypatch.setattr(batching, "as_done", stopping)
        result = pirca.batch(
            "check", "houses", scheduler=cluster.scheduler_address, out="out", formats=["csv"]
        )
    assert stopped[0].exitcode
    for row in result.results.to_dicts():
        checks = [check for check in serial[row["file"]]["checks"] if check["kind"] == "strength"]
        assert (row["verdict"], row["worst_ratio"]) == (
            serial[row["file"]]["verdict"],
            max(check["ratio"] or 0 for check in checks),
        )
    pirca.check("houses/casa 7.toml", out="alone", formats="csv")
    assert Path("out/casa 7/results.csv").read_bytes() == Path("alone/results.csv").read_bytes()


@pytest.mark.slow
def test_a_lost_scheduler_is_one_message_and_what_was_finished_stays(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.delenv("PIRCA_DEBUG", raising=False)
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        arguments = ["check", folder(40), "--scheduler", cluster.scheduler_address, "--out", "out"]
        command = subprocess.Popen(
            [sys.executable, "-m", "pirca", *arguments, "--lang", "en"], stderr=subprocess.PIPE, text=True
        )
        while command.poll() is None and not list(Path("out").glob("*/done.json")):
            time.sleep(0.1)
    said = command.communicate(timeout=120)[1]
    assert (command.returncode, "What was finished is kept" in said, "Traceback" in said) == (2, True, False)
    assert {"done", "pending"} <= set(pl.read_csv("out/results.csv")["status"])


def test_without_dask_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(pirca.InputError, match=r"pirca\[cluster\]"):
        pirca.batch("check", folder(1), scheduler="tcp://127.0.0.1:1")


def test_a_building_is_not_passed_over_for_its_name_and_a_bad_option_stops_the_run(tmp_path):
    text = (EXAMPLES / "masonry-house.toml").read_text(encoding="utf-8")
    (tmp_path / "a.toml").write_text(text.replace("Casa de dos pisos", "pirca-casa"), encoding="utf-8")
    assert pirca.batch("check", tmp_path).results["status"].to_list() == ["done"]
    with pytest.raises(pirca.InputError, match="return_period"):
        pirca.batch("retrofit", tmp_path, return_period=-5)
