add_custom_target(programs)
gridsplit_add_folders()
