# What `cmake --install` lays out, and CPack packs.
include(GNUInstallDirs)
set(desktop "${PROJECT_SOURCE_DIR}/installer/desktop")

get_target_property(programs programs MANUALLY_ADDED_DEPENDENCIES)
install(TARGETS ${programs})

file(GLOB cases CONFIGURE_DEPENDS cases/*.m cases/*.raw cases/*.con cases/*.csv cases/*.json cases/*.md)
install(FILES ${cases} DESTINATION "${CMAKE_INSTALL_DATADIR}/gridsplit/cases")

set(documents "${CMAKE_INSTALL_DATADIR}/doc/gridsplit")
install(FILES LICENSE README.md "${desktop}/copyright" DESTINATION "${documents}")
install(DIRECTORY docs DESTINATION "${documents}")

if(UNIX)
    foreach(page gridsplit.1 gridsplit-cli.1 gridsplit-report.1)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${desktop}/${page}")
        file(ARCHIVE_CREATE OUTPUT "${PROJECT_BINARY_DIR}/${page}.gz" PATHS "${desktop}/${page}" FORMAT raw
            COMPRESSION GZip COMPRESSION_LEVEL 9)
        install(FILES "${PROJECT_BINARY_DIR}/${page}.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
    endforeach()
    install(FILES "${desktop}/completion.bash"
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME gridsplit-cli)
endif()
if(UNIX AND NOT APPLE)
    install(FILES "${desktop}/gridsplit.desktop" DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
    install(FILES "${desktop}/gridsplit.xml" DESTINATION "${CMAKE_INSTALL_DATADIR}/mime/packages")
    install(FILES resources/gridsplit.svg DESTINATION "${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps")
endif()

include(installer/cmake/CoreLibrary.cmake)
add_dependencies(programs gridsplit_core)
include(installer/cmake/DebianPackage.cmake)
