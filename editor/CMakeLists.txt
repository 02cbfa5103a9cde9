find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets)

# The document, its playback and the session know no Qt.
thrum_layer(thrum_editing editor EXCEPT ui app)
target_link_libraries(thrum_editing PUBLIC thrum_devices PRIVATE dep::boost)

# No class declares a signal or a slot, so nothing needs moc.
thrum_layer(thrum_widgets editor/ui)
target_link_libraries(thrum_widgets PUBLIC thrum_editing Qt6::Widgets PRIVATE thrum_analysis)
target_compile_definitions(thrum_widgets PUBLIC QT_NO_KEYWORDS)

add_executable(thrum-editor app/main.cpp)
target_link_libraries(thrum-editor PRIVATE thrum_widgets)
add_dependencies(thrum-editor thrum)

# The editor's time goes in Qt and in the compiler, so its own code is built for a quick build.
target_compile_options(thrum_editing PRIVATE -O1)
target_compile_options(thrum_widgets PRIVATE ${THRUM_OG})
target_compile_options(thrum-editor PRIVATE ${THRUM_O0})
set_source_files_properties(ui/canvas/scene.cpp ui/canvas/scene_painting.cpp ui/scope.cpp
                            PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
thrum_precompile(thrum_editing)
thrum_precompile(thrum_widgets <QApplication> <QBoxLayout> <QLabel> <QPainter> <QPushButton>)
