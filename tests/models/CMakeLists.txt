gridsplit_tests(GUI gridsplit_models gridsplit_session Qt6::Gui)
