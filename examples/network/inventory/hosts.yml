all:
  children:
    routers:
      hosts:
        ams-rtr-01: { node_id: 1 }
        ams-rtr-02: { node_id: 2 }
        fra-rtr-01: { node_id: 3 }
    switches:
      hosts:
        ams-sw-01: { node_id: 11 }
        ams-sw-02: { node_id: 12 }
        fra-sw-01: { node_id: 13 }
    amsterdam:
      hosts:
        ams-rtr-[01:02]:
        ams-sw-[01:02]:
    frankfurt:
      hosts:
        fra-rtr-01:
        fra-sw-01:
