import { Environment } from "jingu";
import { AnsibleExtension } from "jingu/ansible";
import { describe, expect, test } from "vitest";
import { examples, show } from "./show.ts";

describe("logic", () => {
  examples`
    ['YES', 'On', '1', 1.0, true, 'y', 2, [1], '', none]|map('bool') => [True, True, True, True, True, False, False, False, False, None]
    [1, '', none]|map('ternary', 'up', 'down') => ['up', 'down', 'down']
    none|ternary('up', 'down', 'unknown') => unknown
    none|mandatory => None
    asn|mandatory !! 'asn' is undefined
    asn|mandatory('set the ASN') !! set the ASN
    [1, 1.0, 'a', none, (), true]|map('type_debug') => ['int', 'float', 'str', 'NoneType', 'tuple', 'bool']
    ['off', 'x', '', 0]|select('truthy') => ['off', 'x']
    ['off', 'x', '', 0]|select('falsy', convert_bool=true) => ['off', '', 0]
  `;
});

describe("numbers", () => {
  examples`
    [1000|log(10), 8|log(2), 1|log, 27|log(3)] => [3.0, 3.0, 0.0, 3.0]
    0|log !! no finite value
    [2|pow(10), 4|pow(-0.5), 9|root, 27|root(3)] => [1024.0, 0.5, 3.0, 3.0]
    [0, 1023, 1024, 5 * 2 ** 40]|map('human_readable') => ['0.00 Bytes', '1023.00 Bytes', '1.00 KB', '5.00 TB']
    [8|human_readable(true), 1048576|human_readable(isbits=true, unit='k')] => ['8.00 bits', '1024.00 Kb']
    ['1.5 KB', '2g', 7, '1 Megabyte', '1Y']|map('human_to_bytes') => [1536, 2147483648, 7, 1048576, 1208925819614629174706176]
    ['2'|human_to_bytes('K'), '1Mb'|human_to_bytes(isbits=true)] => [2048, 1048576]
    '1Mb'|human_to_bytes !! no unit of bytes
    'much'|human_to_bytes !! is not a size
    ['nan'|float is nan, 'nan' is isnan] => [True, False]
  `;
});

describe("text", () => {
  examples`
    ['a  b'|split, 'a,b,c'|split(',', 1)] => [['a', 'b'], ['a', 'b,c']]
    none|quote => ''
    'a\n\nb'|comment => #⏎# a⏎#⏎# b⏎#
    'a'|comment('cblock') => /*⏎ *⏎ * a⏎ *⏎ */
    'a'|comment('xml', postfix_count=0) => <!--⏎ -⏎ - a⏎-->
    'a'|comment(decoration='! ') => !⏎! a⏎!
    'a'|comment('c', prefix='', postfix='///', postfix_count=2) => // a⏎///⏎///
    'a'|comment('lisp') !! use one of: plain, erlang, c, cblock, xml
    'ftp://me:pw@[::1]:21/a?b#c'|urlsplit => {'fragment': 'c', 'hostname': '::1', 'netloc': 'me:pw@[::1]:21', 'password': 'pw', 'path': '/a', 'port': 21, 'query': 'b', 'scheme': 'ftp', 'username': 'me'}
    ['http://a', 'mailto:a', 'urn:a', 'a']|select('uri') => ['http://a', 'mailto:a', 'urn:a']
    ['http://a', 'ftp://a', 'http:a']|select('url', ['http']) => ['http://a']
    ['http://a', 'urn:a']|select('urn') => ['urn:a']
    ['/a' is abs, 'a' is is_abs] => [True, False]
  `;
});

describe("digests", () => {
  examples`
    'abc'|md5 => 900150983cd24fb0d6963f7d28e17f72
    ['abc'|sha1, 'abc'|checksum, 'abc'|hash]|unique => ['a9993e364706816aba3e25717850c26c9cd0d89d']
    'abc'|hash('crc') !! unknown hash type 'crc'
    'abc'|to_uuid => 27dc713b-d72c-5825-88f3-9f240e739319
    ['w6k=\n'|b64decode, '6QA='|b64decode('utf-16-le'), '6Q=='|b64decode(encoding='latin-1')] => ['é', 'é', 'é']
    'w6k'|b64decode !! padding
    '6Q=='|b64decode !! not UTF-8
    'abc'|password_hash('sha256', 'salt', rounds=1000) => $5$rounds=1000$salt$kRPLIsI/ent6Wh0Bz.sYr01TTTTlJKTYnpvCc73sCE8
    'abc'|password_hash is match('\\$6\\$[./\\w]{16}\\$[./\\w]{86}$') => True
    'abc'|password_hash('bcrypt') !! unknown password hash 'bcrypt'
    'abc'|password_hash(salt='a$b') !! may hold only letters
    'abc'|type5_pw('salt') => $1$salt$Ix0K7gMcCieLMZGthf6yT1
  `;
});

describe("dates and versions", () => {
  examples`
    '%F %T'|strftime('86461.9') => 1970-01-02 00:01:01
    '%Y'|strftime is match('2\\d{3}$') => True
    ('2024-02-29 13:05:00'|to_datetime).strftime('%a %H') => Thu 13
    '2023-02-29'|to_datetime('%Y-%m-%d') !! is not a date of the form
    ['15.2(4)M', '15.10', 15.1]|select('version', '15.2', '>') => ['15.2(4)M', '15.10']
    ['1.0' is version('1.0.0'), '1.0' is version_compare('1.0.0', strict=true)] => [False, True]
    ['1.0.0-rc.10', '1.0.0-rc.2', '1.0.0-rc.a', '1.0.0+b']|select('version', '1.0.0-rc.9', 'gt', version_type='semver') => ['1.0.0-rc.10', '1.0.0-rc.a', '1.0.0+b']
    '1.a' is version('1.2', '<') !! have no order
    '' is version('1') !! is not a loose version
    '1' is version('1', '=<') !! unknown operator
  `;

  test("strftime reads the clock of the environment's time zone", () => {
    const tokyo = new Environment({ extensions: [AnsibleExtension], timeZone: "Asia/Tokyo" });
    expect(show("['%H'|strftime(0), '%H'|strftime(0, utc=true)]", {}, tokyo)).toBe("['09', '00']");
  });
});
