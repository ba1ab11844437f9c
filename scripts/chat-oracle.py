"""Writes the answers of `transformers` into test/features/chat/transformers.jsonl.

A line has `template`, and may have `messages`, `variables`, `config` (a tokenizer_config.json) and `withSpans`. It gets
`text` and `spans`, or `refused`.
"""

import json
import tempfile
from pathlib import Path

from tokenizers import Tokenizer, models
from transformers import PreTrainedTokenizerFast
from transformers.utils.chat_template_utils import render_jinja_template

CASES = Path(__file__).parent.parent / "test/features/chat/transformers.jsonl"


def load_tokenizer(config):
    with tempfile.TemporaryDirectory() as folder:
        Tokenizer(models.WordLevel({"?": 0}, unk_token="?")).save(f"{folder}/tokenizer.json")
        Path(folder, "tokenizer_config.json").write_text(json.dumps(config))
        return PreTrainedTokenizerFast.from_pretrained(folder)


def answer(case):
    template, messages = case["template"], case.get("messages", [{"content": "a"}])
    tokenizer = load_tokenizer({**case.get("config", {}), "chat_template": template})
    try:
        text = tokenizer.apply_chat_template(messages, tokenize=False, **case.get("variables", {}))
    except Exception:
        return {"refused": True}
    if not case.get("withSpans"):
        return {"text": text}
    _, [spans] = render_jinja_template([messages], chat_template=template, return_assistant_tokens_mask=True)
    in_utf16 = [[len(text[:offset].encode("utf-16-le")) // 2 for offset in span] for span in spans]
    return {"text": text, "spans": in_utf16}


lines = []
for case in map(json.loads, CASES.read_text("utf-8").splitlines()):
    question = {key: value for key, value in case.items() if key not in ("text", "spans", "refused")}
    lines.append(json.dumps({**question, **answer(question)}, ensure_ascii=False) + "\n")
CASES.write_text("".join(lines), "utf-8")
