role: switch
port_count: 24
uplinks: "{{ groups.routers | select('match', inventory_hostname[:3]) | list }}"
