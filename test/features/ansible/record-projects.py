"""Records what ansible-playbook writes for each small project of fixtures/projects.jsonl, for projects.test.ts.

    python3 test/features/ansible/record-projects.py [FILE]

Each line has a `name`, a `template` of the role roles/app, the project's other `files` and perhaps an `env`. A line
without `output` or `error` gets one. The inventory is `hosts`, and the host h1. Needs ansible-core 2.20 on PATH.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path


def record(case):
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out")
        files = {
            "hosts": "h1",
            "site.yml": "[{hosts: h1, gather_facts: false, connection: local, roles: [app]}]",
            "roles/app/tasks/main.yml": f"[template: {{src: t.j2, dest: {out}}}]",
            "roles/app/templates/t.j2": case["template"],
        }
        if any(name.startswith("hosts/") for name in case["files"]):
            del files["hosts"]
        for name, content in (files | case["files"]).items():
            file = Path(scratch, name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content.encode() if isinstance(content, str) else bytes(content))
        environment = os.environ | {"ANSIBLE_PYTHON_INTERPRETER": sys.executable, "ANSIBLE_PIPELINING": "1"} | case.get("env", {})
        command = ["ansible-playbook", "-i", "hosts", "site.yml"]
        subprocess.run(command, cwd=scratch, env=environment, stdin=subprocess.DEVNULL, stdout=sys.stderr)
        return {"output": out.read_bytes().decode()} if out.exists() else {"error": True}


path = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "fixtures/projects.jsonl"
cases = [json.loads(line) for line in path.read_text().splitlines()]
cases = [case if case.keys() & {"output", "error"} else case | record(case) for case in cases]
path.write_text("".join(json.dumps(case, ensure_ascii=False) + "\n" for case in cases))
