# Writes expected/ with Ansible itself: ansible-playbook -i inventory playbook.yml
- hosts: all
  connection: local
  gather_facts: false
  tasks:
    - name: Write each device's configuration
      ansible.builtin.template:
        src: "{{ role }}.j2"
        dest: "{{ playbook_dir }}/expected/{{ inventory_hostname }}.cfg"
        lstrip_blocks: true
        mode: "0644"
