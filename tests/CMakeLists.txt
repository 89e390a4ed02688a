gridsplit_add_folders()
