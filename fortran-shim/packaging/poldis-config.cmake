# find_package(poldis) defines poldis::poldis (shared) and poldis::static. The stand-ins
# poldis::gen and poldis::pdflib are linked before one of those two.
if(TARGET poldis::poldis)
  return()
endif()
get_filename_component(_poldis "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

add_library(poldis::poldis SHARED IMPORTED)
set_target_properties(poldis::poldis PROPERTIES
  IMPORTED_LOCATION "${_poldis}/lib/libpoldis.so.0"
  IMPORTED_SONAME libpoldis.so.0
  INTERFACE_INCLUDE_DIRECTORIES "${_poldis}/include")

add_library(poldis::static STATIC IMPORTED)
set_target_properties(poldis::static PROPERTIES
  IMPORTED_LOCATION "${_poldis}/lib/libpoldis.a"
  INTERFACE_INCLUDE_DIRECTORIES "${_poldis}/include"
  INTERFACE_LINK_LIBRARIES "pthread;dl;m")

foreach(_name gen pdflib)
  add_library(poldis::${_name} STATIC IMPORTED)
  set_target_properties(poldis::${_name} PROPERTIES IMPORTED_LOCATION "${_poldis}/lib/libpoldis-${_name}.a")
endforeach()
unset(_poldis)
