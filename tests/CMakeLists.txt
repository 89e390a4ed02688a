# Qt would define the checkout's own paths for QFINDTESTDATA, and no test would be found in the compiler cache.
set_target_properties(Qt6::Test PROPERTIES INTERFACE_COMPILE_DEFINITIONS QT_TESTLIB_LIB)

gridsplit_add_folders()
