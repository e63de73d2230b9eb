"""What the compiled model reads and writes."""

from frigeos.kernels import Matrix, Record, Vector

R = 8.31446261815324
MAX_COMPONENTS = 50

VAN_DER_WAALS, WONG_SANDLER = 0, 1
SLOPE_TEMPERATURE = 298.15
"""Binary parameters are linear in T about this temperature."""

# Derivatives that a caller wants beyond those by V and the first by n; add them to get both.
BASIC, BY_T, BY_NN = 0, 1, 2


class Model(Record):
    """Every constant of a model. Vectors and matrix rows go by component."""

    n: int
    rule: int
    asymmetric: bool
    corrected: bool
    Tc: Vector
    pc: Vector
    omega: Vector
    M: Vector
    ac: Vector  # a/RT at Tc
    b: Vector
    d: Vector
    vc: Vector
    c: Vector
    root_plus: Vector  # √c where c is positive, else zero
    root_minus: Vector  # √-c likewise
    packed: Vector  # the attractive integral at v = b
    alpha: Matrix
    correction: Matrix
    cp0: Matrix
    Tc_pair: Matrix  # the quadratic term of a mixture's reducing temperature
    k: Matrix
    dk_dT: Matrix
    asymmetry: Matrix  # cube roots of l
    tau: Matrix
    dtau_dT: Matrix
    nonrandomness: Matrix


class Isotherm(Record):
    """What depends on temperature alone, shared by all phases."""

    T: float
    a: Vector  # a/RT
    a_t: Vector
    a_tt: Vector
    pair: Matrix  # the mixing rule's quadratic term
    pair_t: Matrix
    pair_tt: Matrix
    sixth_root: Vector  # of a/RT
    slope: Vector  # the derivatives of ln(a/RT)
    bend: Vector
    tau: Matrix  # over RT
    weight: Matrix  # NRTL's G


class Jet(Record):
    """A function of T and the mole numbers, with its derivatives."""

    value: float
    t: float
    tt: float
    n: Vector
    nt: Vector
    nn: Matrix


class Phase(Record):
    """One mole of a homogeneous phase: its composition, its mixed parameters, and F = A_res/RT with derivatives."""

    x: Vector
    b: float  # b, c, d and vc before scaling
    c: float
    d: float
    vc: float
    c_n: Vector
    t: float  # the reduced temperature of the correction term
    ln_t_n: Vector
    over_Tc_sum: (
        float  # one over the quadratic sum of its reducing temperature, and over the linear sum that divides it
    )
    over_ac_sum: float
    scale: float  # the cubic sees the volume v * scale; only Wong-Sandler moves it from 1
    ln_scale: Jet
    a: Jet  # n²a/RT times the scale
    v: float
    F: float
    F_v: float
    F_vv: float
    F_t: float
    F_vt: float
    F_tt: float
    F_n: Vector
    F_nv: Vector
    F_nt: Vector
    F_nn: Matrix
