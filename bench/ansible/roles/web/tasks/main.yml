- template: { src: "{{ item }}.j2", dest: "{{ playbook_dir }}/ansible/{{ inventory_hostname }}-{{ item }}" }
  loop: [site.conf, agent.yml, motd]
