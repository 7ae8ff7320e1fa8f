namespace SmurfGen.Core.Searching;

/// <summary>The kinds of circuit that a search can try.</summary>
[Flags]
public enum Kinds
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

    AnyChains = Chains | SummedChains,
    OneClock = Table | Planes | TableSum,
    Unary = AnyChains | UnarySegments,
    Binary = Serial | OneClock,
    Interpolating = UnarySegments | Binary,
    All = Unary | Binary,
}
