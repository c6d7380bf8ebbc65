# liblgf_mpi, shared and static: the network that lets liblgf's solver run across ranks.
find_package(MPI REQUIRED COMPONENTS C)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(lgf_mpi_objects OBJECT ${sources})
set_target_properties(lgf_mpi_objects PROPERTIES POSITION_INDEPENDENT_CODE ON
                                                 C_VISIBILITY_PRESET hidden)
target_include_directories(lgf_mpi_objects PRIVATE ${PROJECT_SOURCE_DIR}/include
                                                   ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(lgf_mpi_objects PRIVATE MPI::MPI_C)

add_library(lgf_mpi SHARED $<TARGET_OBJECTS:lgf_mpi_objects>)
add_library(lgf_mpi_static STATIC $<TARGET_OBJECTS:lgf_mpi_objects>)
target_link_libraries(lgf_mpi PUBLIC lgf_shared $<BUILD_INTERFACE:MPI::MPI_C>)
target_link_libraries(lgf_mpi_static PUBLIC lgf_static $<BUILD_INTERFACE:MPI::MPI_C>)
set_target_properties(lgf_mpi PROPERTIES EXPORT_NAME mpi VERSION ${PROJECT_VERSION}
                                         SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(lgf_mpi_static PROPERTIES EXPORT_NAME mpi_static OUTPUT_NAME lgf_mpi)
add_library(lgf::mpi ALIAS lgf_mpi)
add_library(lgf::mpi_static ALIAS lgf_mpi_static)

# For tests and benchmarks: Open MPI on shared memory alone, with more ranks than cores, even as root.
# The PRTE variable is what Open MPI 5 needs for that many ranks. Its patching of the memory
# functions serves only networks, and breaks AddressSanitizer's own.
set(lgf_one_machine OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
    OMPI_MCA_plm=isolated OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_ALLOW_RUN_AS_ROOT=1
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    OMPI_MCA_memory=^patcher PARENT_SCOPE)
