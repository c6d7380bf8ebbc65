# Installs the manual, the man pages and the committed results.
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs maintainers examples TYPE DOC USE_SOURCE_PERMISSIONS OPTIONAL
        PATTERN __pycache__ EXCLUDE)

# A file of the checkout that a page links to is installed where that link leads.
file(GLOB pages README.md docs/*.md maintainers/*.md)
foreach(page IN LISTS pages)
  cmake_path(GET page PARENT_PATH page_folder)
  file(READ ${page} text)
  # A square bracket would stop a list from splitting.
  string(REPLACE "](" "<link>" text "${text}")
  string(REGEX MATCHALL "<link>[-A-Za-z0-9_./]+" links "${text}")
  foreach(link IN LISTS links)
    string(REPLACE "<link>" ${page_folder}/ path ${link})
    cmake_path(NORMAL_PATH path)
    cmake_path(RELATIVE_PATH path BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    cmake_path(GET path PARENT_PATH folder)
    if(EXISTS ${PROJECT_SOURCE_DIR}/${path}
       AND NOT path MATCHES "^(README|docs|maintainers|examples|results)")
      install(FILES ${path} DESTINATION ${CMAKE_INSTALL_DOCDIR}/${folder})
    endif()
  endforeach()
endforeach()

# lgf_install_link(FOLDER NAME TARGET_FOLDER): FOLDER/NAME leads to TARGET_FOLDER/NAME.
function(lgf_install_link folder name target)
  cmake_path(ABSOLUTE_PATH target BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE base)
  cmake_path(RELATIVE_PATH target BASE_DIRECTORY ${base})
  # The link dangles here, which keeps CMake from taking it for a folder.
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/package/links/to)
  file(CREATE_LINK ${target}/${name} ${PROJECT_BINARY_DIR}/package/links/to/${name} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/package/links/to/${name} DESTINATION ${folder})
endfunction()

# lgf-paper reads the results, so they stay out of the folder of documents, which small systems drop.
install(DIRECTORY results DESTINATION ${shared_folder} OPTIONAL PATTERN *.pdf EXCLUDE)
lgf_install_link(${CMAKE_INSTALL_DOCDIR} results ${shared_folder})
lgf_install_link(${shared_folder} docs ${CMAKE_INSTALL_DOCDIR})

# Each program writes its own man page, which a program for another processor cannot do here.
if(programs AND NOT CMAKE_CROSSCOMPILING)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/man/man1)
  set(man_pages)
  foreach(program IN LISTS programs)
    set(page ${PROJECT_BINARY_DIR}/share/man/man1/${program}.1)
    add_custom_command(OUTPUT ${page} COMMAND ${program} --man > ${page} DEPENDS ${program})
    list(APPEND man_pages ${page})
  endforeach()
  add_custom_target(lgf_man_pages ALL DEPENDS ${man_pages})
  add_dependencies(lgf_products lgf_man_pages)
  install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
