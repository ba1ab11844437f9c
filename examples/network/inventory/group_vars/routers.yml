role: router
asn: 64500
loopback: "{{ '10.255.0.0/24' | ansible.utils.nthhost(node_id) }}"

vrfs:
  - { name: CORP, id: 100 }
  - { name: GUEST, id: 200 }

# A full mesh: the loopback of every other router, by its name.
other_routers: "{{ groups.routers | reject('eq', inventory_hostname) | list }}"
ibgp_peers: "{{ dict(other_routers | zip(other_routers | map('extract', hostvars, 'loopback'))) }}"
transits: []
announced: [203.0.113.0/24]
