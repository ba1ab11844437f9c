web_user: www-data
web_root: "/srv/{{ inventory_hostname_short }}"
web_workers: "{{ (cores|default(2)) * 2 }}"
web_tls: "{% if rack|int is even %}{{ true }}{% else %}{{ false }}{% endif %}"
web_sites:
  - { name: "{{ inventory_hostname }}", root: "{{ web_root }}/main", paths: [/, /api, /static] }
  - { name: "admin.{{ inventory_hostname }}", root: "{{ web_root }}/admin", paths: [/], auth: { realm: admin } }
web_agent:
  listen: "{{ address|ansible.utils.ipaddr('address') }}:9100"
  labels: { rack: "{{ rack }}", groups: "{{ group_names }}" }
