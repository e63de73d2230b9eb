"""The processor that code is made for, and the name under which that code is kept."""

from functools import cache
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from frigeos.kernels.checking import CHECKED
from frigeos.kernels.definitions import RoutineDefinition
from frigeos.kernels.fingerprints import fingerprint

OPTIMIZATION = 1 if CHECKED else 3  # checked code is compiled for one short run


def cache_name(routine: RoutineDefinition) -> str:
    machine = " ".join([llvmlite.__version__, *_processor()])
    return f"{routine.symbol}-{fingerprint(routine, machine)}{'-checked' if CHECKED else ''}.o"


def target_machine() -> Any:
    """A code generator with the relocation and code models of Numba's own. On Windows llvmlite makes it emit ELF."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, cpu, features = _processor()
    target = llvm.Target.from_triple(triple)
    relocation = "static" if target.name.startswith("x86") else "pic" if target.name.startswith("ppc") else "default"
    return target.create_target_machine(cpu, features, OPTIMIZATION, relocation, codemodel="jitdefault", jit=True)


@cache
def _processor() -> tuple[str, str, str]:
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features
