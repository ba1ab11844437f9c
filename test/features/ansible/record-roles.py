"""Records what ansible-playbook writes for each template of fixtures/role.jsonl, for role.test.ts.

    python3 test/features/ansible/record-roles.py [FILE]

Each line has a `template`, and gets its `output` or `error`. The play is fixtures/play, and the host web1.example.com.
Needs ansible-core 2.20 on PATH, with the collections community.general and ansible.utils.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

FIXTURES = Path(__file__).parent / "fixtures"

# The template action hands its file to the copy action. This one spares a module run for each case.
COPY = """
import shutil
from ansible.plugins.action import ActionBase

class ActionModule(ActionBase):
    def run(self, tmp=None, task_vars=None):
        shutil.copyfile(self._task.args["src"], self._task.args["dest"])
        return {}
"""

path = Path(sys.argv[1]) if sys.argv[1:] else FIXTURES / "role.jsonl"
templates = [json.loads(line)["template"] for line in path.read_text().splitlines()]
with tempfile.TemporaryDirectory() as scratch:
    play = Path(shutil.copytree(FIXTURES / "play", Path(scratch, "play")))
    for folder in "action_plugins", "out", "roles/app/tasks":
        (play / folder).mkdir()
    (play / "action_plugins/copy.py").write_text(COPY)
    for index, template in enumerate(templates):
        (play / f"roles/app/templates/{index}.j2").write_bytes(template.encode())
    task = {
        "template": {"src": "{{ case }}.j2", "dest": f"{play}/out/{{{{ case }}}}"},
        "loop": list(range(len(templates))),
        "loop_control": {"loop_var": "case"},
        "ignore_errors": True,
    }
    (play / "roles/app/tasks/main.yml").write_text(json.dumps([task]))
    (play / "play.yml").write_text(json.dumps([{"hosts": "all", "gather_facts": False, "connection": "local", "roles": ["app"]}]))
    command = ["ansible-playbook", "-i", "hosts", "--vault-password-file", "vault-word", "play.yml"]
    command += ["-e", "ansible_remote_tmp=" + scratch, "--limit", "web1.example.com"]
    environment = os.environ | {"APP_WORD": "{{ abc }}", "TZ": "UTC"}
    subprocess.run(command, cwd=play, env=environment, stdin=subprocess.DEVNULL, stdout=sys.stderr, check=True)
    outputs = [play / f"out/{index}" for index in range(len(templates))]
    answers = [{"output": out.read_bytes().decode(errors="replace")} if out.exists() else {"error": True} for out in outputs]
lines = [json.dumps({"template": template} | answer, ensure_ascii=False) for template, answer in zip(templates, answers)]
path.write_text("\n".join(lines) + "\n")
