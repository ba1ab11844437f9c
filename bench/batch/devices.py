"""Made-up devices for the templates of examples/network: a router for each three switches of 24 or 48 ports."""

import json

VLANS = [(10, "staff", "CORP"), (20, "voice", "CORP"), (30, "guest wifi", "GUEST"), (40, "printers", "CORP")]


def router(index, site, address):
    peers = [f"rtr-{index + step:06}" for step in (4, 8, 12)]
    return {
        "role": "router",
        "inventory_hostname": f"rtr-{index:06}",
        "asn": 64500,
        "loopback": f"10.255.{address}",
        "vrfs": [{"name": "CORP", "id": 100}, {"name": "GUEST", "id": 200}],
        "links": [{"port": n + 1, "peer": peer, "address": f"10.{250 + n}.{address}/31"} for n, peer in enumerate(peers)],
        "ibgp_peers": {peer: f"10.255.{site}.{n + 1}" for n, peer in enumerate(peers)},
        "transits": [
            {"port": 4, "name": "Transit A", "asn": 64496, "address": "198.51.100.129/31", "neighbor": "198.51.100.128"}
        ],
        "announced": ["203.0.113.0/24"],
    }


def switch(index):
    count = 48 if index % 2 else 24
    desks = 8 + index % 7 + count // 4
    return {
        "role": "switch",
        "inventory_hostname": f"sw-{index:06}",
        "port_count": count,
        "ports": [
            {"first": 1, "last": desks, "description": "Desk", "vlan": 10, "voice_vlan": 20},
            {"first": desks + 1, "last": desks + 2, "description": "Printer", "vlan": 40},
            {"first": count - 1, "last": count, "description": "Access point", "trunk": [30, 10]},
        ],
        "uplinks": [f"rtr-{index - index % 4 + step:06}" for step in (0, 4)],
    }


def device(index):
    site, node = index // 200 % 250 + 1, index % 200 + 1
    return {
        **(switch(index) if index % 4 else router(index, site, f"{site}.{node}")),
        "node_id": node,
        "domain": "example.net",
        "site": {"name": f"Site {site}", "id": site},
        "ntp_servers": ["198.51.100.1", "198.51.100.2"],
        "syslog_servers": ["198.51.100.20"],
        "management": {"address": f"172.16.{site}.{node + 10}/24", "gateway": f"172.16.{site}.1"},
        "management_sources": [f"172.16.{site}.0/24", "198.51.100.16/28"],
        "vlans": [{"id": number, "name": name, "vrf": vrf} for number, name, vrf in VLANS],
    }


def write_devices(path, count):
    with open(path, "w", encoding="utf-8") as file:
        file.writelines(json.dumps(device(index)) + "\n" for index in range(count))
