namespace SmurfGen.Core.Synthesis;

/// <summary>The kinds of circuit that a search can try.</summary>
[Flags]
public enum CircuitKinds
{
    None = 0,

    /// <summary>The paper's machine: chains, with a θ-gate or a sigma-delta gate.</summary>
    Chains = 1,

    /// <summary>Chains with the sum output.</summary>
    SummedChains = 2,

    /// <summary>Segments in unary coding, with no chains.</summary>
    UnarySegments = 4,

    /// <summary>Segments in binary coding, a bit on each clock.</summary>
    Serial = 8,

    Table = 16,
    Planes = 32,
    TableSum = 64,

    /// <summary>For one input with a format: a folded table, or a line in each segment, in one clock.</summary>
    Lines = 128,

    /// <summary>For one input with a format: a line or a parabola in each segment, a bit on each clock.</summary>
    Horner = 256,

    AnyChains = Chains | SummedChains,
    OneClock = Table | Planes | TableSum | Lines,
    Curves = Lines | Horner,
    Unary = AnyChains | UnarySegments,
    Binary = Serial | Horner | OneClock,
    Interpolating = UnarySegments | Binary,
    All = Unary | Binary,
}
