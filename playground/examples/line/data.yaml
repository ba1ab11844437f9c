names: [ada, grace, edsger]
