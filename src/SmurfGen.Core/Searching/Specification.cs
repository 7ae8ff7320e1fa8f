using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Problems;

namespace SmurfGen.Core.Searching;

/// <summary>What some settings mean for the choice of a circuit. Nothing else works that out from them.</summary>
/// <param name="Kinds">The kinds that may be tried.</param>
/// <param name="Cost">What a search makes least; null if there is no search, and the settings give one shape.</param>
public sealed record Specification(Kinds Kinds, Objective? Cost)
{
    // The fewest and most clocks of each kind. Those of a stream are a power of two.
    private static readonly (Kinds Kinds, int Least, int Most, bool IsStream, string Name)[] Classes =
    [
        (Kinds.AnyChains, Limits.MinStreamLength, Limits.MaxStreamLength, true, "chains"),
        (Kinds.UnarySegments, Limits.MinUnaryClocks, Limits.MaxStreamLength, true, "unary segments"),
        (Kinds.Serial | Kinds.Horner, 2, Limits.MaxBinaryClocks, false, "binary coding"),
        (Kinds.OneClock, 1, 1, false, "one-clock tables"),
    ];

    /// <summary>The settings that ruled kinds out.</summary>
    public EquatableArray<Setting> NarrowedBy { get; init; }

    /// <summary>Whether setting <see cref="Setting.Minimize"/> would let more kinds in.</summary>
    public bool NeedsMinimize { get; init; }

    /// <summary>What to search if these kinds cannot meet the target within the clocks, or monotonically.</summary>
    public Specification? Fallback { get; init; }

    /// <summary>Whether this took the place of such kinds.</summary>
    public bool IsFallback { get; init; }

    /// <summary>Whether the function may be cut into several blocks.</summary>
    public bool Composes { get; init; }

    /// <summary>The most entries in a table without chains.</summary>
    public int MostEntries { get; init; } = Limits.MaxEntries;

    /// <summary>The share of the usual work that a search may take.</summary>
    public double Effort { get; init; } = 1;

    public bool Searches => Cost is not null;

    public static Specification Of(Settings settings)
    {
        bool setsShape = settings.ShapeSettings.Count > 0;
        bool hasResultFormat = settings.OutputFormats.Any(format => format is not null);
        bool hasFormat = hasResultFormat || settings.Inputs.Any(input => input.Format is not null);

        // A result's format alone brings a default target.
        bool searches = settings.TargetMeanError is not null || settings.LimitsLargestError
            || (hasResultFormat && (!setsShape || settings.Minimize is not null));
        (Setting Setting, Kinds Kinds)[] limits = [.. LimitsOf(settings)];
        var wide = new Specification(
            limits.Aggregate(Kinds.All, (kinds, limit) => kinds & limit.Kinds),
            searches ? settings.Minimize ?? Objective.Area : null)
        {
            NarrowedBy = [.. limits.Select(limit => limit.Setting)],
        };
        if (searches && (settings.Minimize is not null || settings.Rounding is not null || (hasFormat && !setsShape)))
        {
            return wide with { Composes = !setsShape };
        }

        // Otherwise the circuit is the paper's machine, as far as the user has not asked for another kind by name.
        Kinds named = Kinds.Chains
            | (settings.Coding == Coding.Binary ? Kinds.Binary : Kinds.None)
            | (settings.Gate == Gate.Sum ? Kinds.SummedChains : Kinds.None)
            | (settings.SetsSegments ? Kinds.SummedChains | Kinds.UnarySegments : Kinds.None);
        Specification narrow = wide with
        {
            Kinds = wide.Kinds & named,
            Cost = searches ? Objective.AreaClocks : null,
            NarrowedBy = [.. wide.NarrowedBy.Union(hasFormat ? settings.ShapeSettings : [])],
            NeedsMinimize = (wide.Kinds & ~named) != 0,
        };
        return !searches || !narrow.NeedsMinimize || settings is { MaxClocks: null, Monotonic: false } ? narrow
            : narrow.Feasible(settings) == Kinds.None ? wide with { IsFallback = true }
            : narrow with { Fallback = wide with { Kinds = wide.Kinds & ~named, IsFallback = true } };
    }

    public bool Allows(Kinds any) => (Kinds & any) != 0;

    /// <summary>Those of the kinds that can keep to the settings' clocks.</summary>
    public Kinds Feasible(Settings settings) => Kinds & Classes
        .Where(own => Enumerable.Range(own.Least, own.Most - own.Least + 1)
            .Any(clocks => settings.AllowsClocks(clocks) && (!own.IsStream || Binary.PopCount((ulong)clocks) == 1)))
        .Aggregate(Kinds.None, (kinds, own) => kinds | own.Kinds);

    /// <summary>In one line, what is searched and which settings narrow that.</summary>
    public FormattableString Describe(Settings settings)
    {
        if (!Searches)
        {
            return settings.ShapeSettings is [_, ..] shape && settings.OutputFormats.Any(format => format is not null)
                ? (FormattableString)$"none, since there is no target and the shape is set by {shape}"
                : $"none, since there is no target";
        }

        Kinds kinds = Feasible(settings);
        string tried = settings.Inputs.Count > Limits.MaxInputs ? "circuits of several blocks"
            : kinds == Kinds.All ? "every kind of circuit"
            : kinds == Kinds.Chains ? "the paper's machine"
            : string.Join(", ", Classes.Where(own => (own.Kinds & kinds) != 0).Select(own => own.Name))
                + (Composes ? " and circuits of several blocks" : "");
        bool isPressed =
            settings.MaxClocks is not null && (IsFallback || (kinds != Kinds && settings.StreamLength is null));
        Setting[] narrowing =
        [
            .. NarrowedBy.Union(kinds != Kinds && settings.StreamLength is not null ? [Setting.StreamLength] : [])
                .Union(isPressed ? [Setting.MaxClocks] : []),
        ];
        FormattableString by = narrowing.Length == 0 ? (FormattableString)$"" : $"; narrowed by {narrowing}";
        FormattableString more =
            IsFallback && settings.Monotonic ? (FormattableString)$", since the paper's machine cannot meet the target"
            : IsFallback ? (FormattableString)$", within which the paper's machine cannot meet the target"
            : NeedsMinimize
                ? (FormattableString)$"; {new Assignment(Setting.Minimize, "area")} also tries smaller, faster kinds"
            : $"";
        return $"{tried}, for the least {(Cost == Objective.Area ? "area" : "area × clocks")}{by}{more}";
    }

    /// <summary>The kinds that each setting in use leaves.</summary>
    private static IEnumerable<(Setting Setting, Kinds Kinds)> LimitsOf(Settings settings)
    {
        Setting[] states = [.. settings.ShapeSettings.Intersect([Setting.States, Setting.InputStates])];
        bool countsOnes = settings.Gate is { } gate && gate != Gate.Sum;
        if (settings.Coding is { } coding)
        {
            yield return (Setting.Coding, coding == Coding.Binary ? Kinds.Binary : Kinds.Unary);
        }

        if (settings.Gate is not null)
        {
            yield return (Setting.Gate, countsOnes ? Kinds.Chains : Kinds.All & ~Kinds.Chains);
        }

        // Binary coding has no chains, so there the states are the stream core's.
        if (states.Length > 0 && settings.Coding != Coding.Binary)
        {
            yield return (states[0], Kinds.AnyChains);
        }

        if (settings.SetsSegments && states.Length == 0 && !countsOnes)
        {
            yield return (Setting.Segments, Kinds.Interpolating);
        }
    }
}
