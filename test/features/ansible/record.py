"""Records what Python's own libraries give for seeded random input, for recorded.test.ts.

    python3 test/features/ansible/record.py > test/features/ansible/fixtures/recorded.jsonl

A seed and a scale as arguments make another, larger sample. Needs Python 3.11 and PyYAML built with LibYAML.
"""

import base64
import crypt
import hashlib
import ipaddress
import itertools
import json
import math
import ntpath
import operator
import posixpath
import random
import re
import shlex
import socket
import sys
import uuid
from datetime import datetime, timedelta, timezone
from distutils.version import LooseVersion, StrictVersion
from urllib.parse import unquote_plus, urlsplit

import yaml
from packaging.version import Version

SEED, SCALE = map(int, sys.argv[1:] or (1, 1))
rng = random.Random(SEED)
pick = rng.choice


def record(expression, answer, **context):
    """`answer` is called with the context. An exception is recorded as a missing output."""
    case = {"expression": expression, "context": context}
    try:
        case["output"] = str(answer(**context))
    except (ValueError, TypeError, IndexError, AttributeError, re.error):
        pass
    print(json.dumps(case))


def text(parts, most):
    return "".join(pick(parts) for _ in range(rng.randint(0, most)))


ATOMS = [*"aaabbbAk1 é😀.-{]#", *r"\d \w \W \s \S \n [ab] [^a] [^\W\d] [\w-] []a] [A-Z] \x61 \141 \1 (?P=n)".split()]
GROUPS = "( ( ( ( (?: (?P<n> (?= (?! (?<= (?<! (?> (?i: (?-i: (?s: (?a: (?x:".split()
REPEATS = "* + ? *? +? ?? {2} {1,2} {,2} {2,} *+ ++".split()
ANCHORS = r"^ $ \b \B \A \Z".split()


def pattern(depth):
    source = ""
    for _ in range(rng.randint(1, 3)):
        kind = rng.random()
        if kind < 0.1:
            source += pick(ANCHORS)
            continue
        source += pick(GROUPS) + pattern(depth - 1) + ")" if kind < 0.4 and depth else pick(ATOMS)
        source += pick(REPEATS) if rng.random() < 0.45 else ""
    return source + ("|" + pattern(depth) if rng.random() < 0.3 else "")


def patterns():
    p = pick([""] * 6 + ["(?i)", "(?m)", "(?s)", "(?x)", "(?a)"]) + pattern(2)
    x = text("aaabbbAB1 \n_-éÉ😀\u212a٣", 10)
    record(r"x|regex_replace(p, '<\\g<0>>')", lambda x, p: re.sub(p, r"<\g<0>>", x), x=x, p=p)
    record("x|regex_findall(p)", lambda x, p: re.findall(p, x), x=x, p=p)
    r = text(["\\", "\\", "1", "2", "0", "g<n>", "$", "&", "n", "q"], 4)
    record("'xab'|regex_replace('(?P<n>a)(c)?', r)", lambda r: re.sub("(?P<n>a)(c)?", r, "xab"), r=r)


WORDS = ["a", "word", " ", " ", "  ", "\n", *":#-?'\"é😀\t,[\\\u2028", "yes", "1.5", "~", "---", "<<", "2001-01-01", "1:30"]
YAML_OPTIONS = {
    "indent": [3, 4],
    "width": [10, 30],
    "default_flow_style": [True, False],
    "default_style": ['"', "'", "|"],
    "sort_keys": [False],
    "explicit_start": [True],
    "explicit_end": [True],
    "allow_unicode": [False],
}


def data(depth):
    kind = rng.random()
    if depth == 0 or kind < 0.25:
        return pick([pick(WORDS), text(WORDS, 4), text(WORDS[:6], 30), 7, 1.5e-9, None, True])
    if kind < 0.6:
        return [data(depth - 1) for _ in range(rng.randint(0, 3))]
    return {text(WORDS, 2): data(depth - 1) for _ in range(rng.randint(0, 3))}


def dump(x, k):
    return yaml.dump(x, Dumper=yaml.CSafeDumper, **{"allow_unicode": True, "default_flow_style": None, **k})


def documents():
    options = {name: pick(values) for name, values in YAML_OPTIONS.items() if rng.random() < 0.2}
    record("x|to_yaml(**k)", dump, x=data(3), k=options)


def paths():
    x, y, w = text(["/", "/", "a", "b", ".", "..", ".x"], 6), text(["/", "a", ".."], 4), text([*"\\\\/ab", "C:"], 7)
    for name in "basename", "dirname", "splitext", "normpath":
        record(f"x|{name}", lambda x: getattr(posixpath, name)(x), x=x)
    for name in "basename", "dirname", "splitdrive":
        record(f"x|win_{name}", lambda x: getattr(ntpath, name)(x), x=w)
    record("x|path_join", lambda x: posixpath.join(*x), x=[x, y, "z"])
    record("x|commonpath", lambda x: posixpath.commonpath(x), x=[x, x + y])
    record("x|relpath(y)", lambda x, y: posixpath.relpath(x, y), x="/" + x, y="/" + y)


def strings():
    x, name = text("a '\"é$-=\n#~&.\\", 6), pick(["md5", "sha224", "sha512", "sha3_256", "blake2b"])
    record("x|quote", lambda x: shlex.quote(x), x=x)
    record("x|regex_escape", lambda x: re.escape(x), x=x)
    record(f"x|hash('{name}')", lambda x: hashlib.new(name, x.encode()).hexdigest(), x=x)
    record("x|to_uuid(n)", lambda x, n: uuid.uuid5(uuid.UUID(n), x), x=x, n=str(uuid.NAMESPACE_DNS))
    record("x|b64encode(e)", lambda x, e: base64.b64encode(x.encode(e)).decode(), x=x, e=pick(["utf-8", "utf-16-le"]))
    record("x|urldecode", lambda x: unquote_plus(x), x=text(["%", "%C3", "%a9", "+", "é", "%20"], 5))
    url, part = "HTTP://" + text(["u", ":", "@", "Host", "/p", "?q", "#f"], 5), pick(["hostname", "netloc", "path"])
    record(f"x|urlsplit('{part}')", lambda x: getattr(urlsplit(x), part), x=re.sub(":(?!//|.*@)", "", url))
    scheme, prefix = pick([("md5", 1), ("sha256", 5), ("sha512", 6)])
    password, salt = text("abé ", 90), "s" + text("ab./", 20)
    record(f"x|password_hash('{scheme}', s)", lambda x, s: crypt.crypt(x, f"${prefix}${s}"), x=password, s=salt)


def shuffled(s):
    items = list(range(9))
    random.Random(s).shuffle(items)
    return items


def numbers():
    x, r, s = list(range(rng.randint(0, 4))), rng.randint(0, 3), pick([f"host{rng.random()}", rng.getrandbits(40)])
    record("x|permutations(r)", lambda x, r: list(itertools.permutations(x, r)), x=x, r=r)
    record("x|combinations(r)", lambda x, r: list(itertools.combinations(x, r)), x=x, r=r)
    record("x|product(repeat=r)", lambda x, r: list(itertools.product(x, repeat=r)), x=x, r=r)
    record("(10 ** n)|random(5, 3, s)", lambda n, s: random.Random(s).randrange(5, 10**n, 3), n=pick([2, 30]), s=s)
    record("'abcde'|random(seed=s)", lambda s: random.Random(s).choice("abcde"), s=s)
    record("range(9)|shuffle(seed=s)", shuffled, s=s)
    record("x|log(3)", lambda x: math.log(x, 3), x=rng.randrange(2000))
    record("x|root(3)", lambda x: math.pow(x, 1 / 3), x=rng.randrange(2000))


def normal_ipv6(x):
    try:
        return socket.inet_ntop(socket.AF_INET6, socket.inet_pton(socket.AF_INET6, x))
    except OSError:
        return False


def merged(x):
    return [str(network) for network in ipaddress.collapse_addresses(map(ipaddress.ip_network, x))]


def addresses():
    record("x|ipaddr", normal_ipv6, x=":".join(pick(["0", "0", "0", "0", "01", "FFFF"]) for _ in range(8)))
    record("x|ipaddr", normal_ipv6, x=text(["0:", "1:2:"], 3) + "::" + text(["ffff:", "1.2.3.4", "a", ":"], 2))
    networks = [ipaddress.ip_network((rng.randrange(32), rng.randint(28, 32)), False) for _ in range(8)]
    record("x|cidr_merge", merged, x=[str(network) for network in networks])
    x = pick(["10.0.0.", "100.64.0.", "127.0.0.", "224.0.0.", "240.0.0.", "9.9.9.", "fd00::", "2a00::", "400::"]) + "9"
    for test, name in ("private", "is_private"), ("public", "is_global"), ("reserved", "is_reserved"):
        record(f"x is {test}", lambda x: getattr(ipaddress.ip_address(x), name), x=x)


VERSIONS = {
    "loose": (LooseVersion, ["2", "10", ".", ".", "a", "-"]),
    "strict": (StrictVersion, [".0", ".1", ".10", "a1"]),
    "pep440": (Version, [".0", ".1", "a1", "rc", ".post1", ".dev2", "+x"]),
}


def versions_and_dates():
    for name, (kind, parts) in VERSIONS.items():
        x, y, op = "1.0" + text(parts, 2), "1.0" + text(parts, 2), pick(["lt", "eq", "ge"])
        holds = getattr(operator, op)
        record(f"x is version(y, '{op}', version_type='{name}')", lambda x, y: holds(kind(x), kind(y)), x=x, y=y)
    moment = datetime.fromtimestamp(rng.randrange(2 * 10**9), timezone(timedelta(minutes=pick([0, 90, -300]))))
    f = pick(["%Y-%m-%d %H:%M:%S", "%a %b %d %I:%M %p %y", "%d %B %Y", "%Y%m%dT%H%M%S%z", "%Y %j"])
    record("x|to_datetime(f)", lambda x, f: datetime.strptime(x, f), x=moment.strftime(f), f=f)


ROUNDS = {patterns: 120, documents: 120, paths: 12, strings: 10, numbers: 8, addresses: 15, versions_and_dates: 15}
for subject, rounds in ROUNDS.items():
    for _ in range(rounds * SCALE):
        subject()
