"""The workflow's push of the branch `launch`, against a repository in a folder."""

import os
import subprocess

import yaml

from tests.helpers import ROOT

WORKFLOW = yaml.safe_load((ROOT / ".github/workflows/book.yml").read_bytes())


def test_it_replaces_only_a_branch_that_it_made(tmp_path):
    def shell(script):
        plain = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "GIT_CONFIG_NOSYSTEM": "1"}
        run = {"cwd": tmp_path, "env": plain, "capture_output": True, "text": True}
        return subprocess.run(["bash", "-ec", script], check=False, **run)

    def push(name):
        start = f"git init -q {name}; cd {name}; git remote add origin ../origin; touch {name}"
        step = WORKFLOW["jobs"]["launch"]["steps"][-1]["run"]
        status = shell(f"{start}; git switch --orphan launch\n{step}").returncode
        return status, shell("git -C origin ls-tree --name-only launch").stdout.split()

    shell("git init --bare origin")
    assert push("first") == (0, ["first"])
    assert push("second") == (0, ["second"])
    commit = "git -c user.name=Ann -c user.email=ann@example.org commit -m Mine"
    shell(f"cd second; touch mine; git add mine; {commit}; git push origin launch")
    assert push("third") == (1, ["mine", "second"])
