using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis;

/// <summary>What some settings mean for the choice of a circuit. Nothing else works that out from them.</summary>
/// <param name="Kinds">The kinds that may be tried.</param>
/// <param name="Cost">What a search makes least; null if there is no search, and the settings give one shape.</param>
public sealed record SearchSpace(CircuitKinds Kinds, Objective? Cost)
{
    private static readonly Family[] Families =
    [
        new("chains", CircuitKinds.AnyChains, Limits.MinStreamLength, Limits.MaxStreamLength),
        new("unary segments", CircuitKinds.UnarySegments, Limits.MinUnaryClocks, Limits.MaxStreamLength),
        new("binary coding", CircuitKinds.Serial | CircuitKinds.Horner, 2, Limits.MaxBinaryClocks),
        new("one-clock tables", CircuitKinds.OneClock, 1, 1),
    ];

    /// <summary>The settings that ruled kinds out.</summary>
    public EquatableArray<Setting> NarrowedBy { get; init; }

    /// <summary>Whether setting <see cref="Setting.Minimize"/> would let more kinds in.</summary>
    public bool NeedsMinimize { get; init; }

    /// <summary>What to search if these kinds cannot meet the target within the clocks, or monotonically.</summary>
    public SearchSpace? Fallback { get; init; }

    /// <summary>Whether this took the place of such kinds.</summary>
    public bool IsFallback { get; init; }

    /// <summary>Whether the function may be cut into several blocks.</summary>
    public bool Composes { get; init; }

    /// <summary>The most entries in a table without chains.</summary>
    public int MostEntries { get; init; } = Limits.MaxEntries;

    /// <summary>The share of the usual work that a search may take.</summary>
    public double Effort { get; init; } = 1;

    public bool Searches => Cost is not null;

    public static SearchSpace Of(Settings settings)
    {
        bool setsShape = settings.ShapeSettings.Count > 0;
        bool hasResultFormat = settings.OutputFormats.Any(format => format is not null);
        bool hasFormat = hasResultFormat || settings.Inputs.Any(input => input.Format is not null);
        bool hasDefaultTarget = hasResultFormat && (!setsShape || settings.Minimize is not null);
        bool searches = settings.TargetMeanError is not null || settings.LimitsLargestError || hasDefaultTarget;

        (Setting Setting, CircuitKinds Kinds)[] limits = [.. LimitsOf(settings)];
        CircuitKinds allowed = limits.Aggregate(CircuitKinds.All, (kinds, limit) => kinds & limit.Kinds);
        var wide = new SearchSpace(allowed, searches ? settings.Minimize ?? Objective.Area : null)
        {
            NarrowedBy = [.. limits.Select(limit => limit.Setting)],
        };
        bool asksForAnyKind = settings.Minimize is not null || settings.Rounding is not null
            || (hasFormat && !setsShape) || settings.IsOnePerClock;
        if (searches && asksForAnyKind)
        {
            return wide with { Composes = !setsShape };
        }

        CircuitKinds named = NamedKinds(settings);
        SearchSpace narrow = wide with
        {
            Kinds = allowed & named,
            Cost = searches ? Objective.AreaClocks : null,
            NarrowedBy = [.. wide.NarrowedBy.Union(hasFormat ? settings.ShapeSettings : [])],
            NeedsMinimize = (allowed & ~named) != 0,
        };

        // The paper's machine may be unable to keep to a limit on clocks, or to be monotonic. Other kinds then may.
        bool mayFallBack = searches && narrow.NeedsMinimize
            && ((settings.MaxClocks ?? settings.MaxLatency) is not null || settings.Monotonic);
        if (!mayFallBack)
        {
            return narrow;
        }

        if (narrow.Feasible(settings) == CircuitKinds.None)
        {
            return wide with { IsFallback = true };
        }

        return narrow with { Fallback = wide with { Kinds = allowed & ~named, IsFallback = true } };
    }

    public bool Allows(CircuitKinds any) => (Kinds & any) != 0;

    /// <summary>Those of the kinds that can keep to the settings' clocks.</summary>
    public CircuitKinds Feasible(Settings settings) => Kinds & Families
        .Where(family => family.Clocks.Any(settings.AllowsClocks))
        .Aggregate(CircuitKinds.None, (kinds, family) => kinds | family.Kinds);

    /// <summary>In one line, what is searched and which settings narrow that.</summary>
    public FormattableString Describe(Settings settings)
    {
        if (!Searches)
        {
            if (settings.ShapeSettings is [_, ..] shape && settings.OutputFormats.Any(format => format is not null))
            {
                return $"none, since there is no target and the shape is set by {shape}";
            }

            return $"none, since there is no target";
        }

        CircuitKinds feasible = Feasible(settings);
        string cost = Cost == Objective.Area ? "area" : "area × clocks";
        FormattableString line = $"{NameOf(feasible, settings)}, for the least {cost}";
        if (NarrowingSettings(feasible, settings) is [_, ..] narrowing)
        {
            line = $"{line}; narrowed by {narrowing}";
        }

        if (IsFallback)
        {
            string link = settings.Monotonic ? "since" : "within which";
            return $"{line}, {link} the paper's machine cannot meet the target";
        }

        var minimize = new Assignment(Setting.Minimize, "area");
        return NeedsMinimize ? $"{line}; {minimize} also tries smaller, faster kinds" : line;
    }

    /// <summary>The paper's machine, and any other kind that a setting asks for by name.</summary>
    private static CircuitKinds NamedKinds(Settings settings)
    {
        CircuitKinds kinds = CircuitKinds.Chains;
        if (settings.Coding == Coding.Binary)
        {
            kinds |= CircuitKinds.Binary;
        }

        if (settings.Gate == Gate.Sum)
        {
            kinds |= CircuitKinds.SummedChains;
        }

        if (settings.SetsSegments)
        {
            kinds |= CircuitKinds.SummedChains | CircuitKinds.UnarySegments;
        }

        return kinds;
    }

    /// <summary>The kinds that each setting in use leaves.</summary>
    private static IEnumerable<(Setting Setting, CircuitKinds Kinds)> LimitsOf(Settings settings)
    {
        Setting[] states = [.. settings.ShapeSettings.Intersect([Setting.States, Setting.InputStates])];
        bool countsOnes = settings.Gate is { } gate && gate != Gate.Sum;
        if (settings.Coding is { } coding)
        {
            yield return (Setting.Coding, coding == Coding.Binary ? CircuitKinds.Binary : CircuitKinds.Unary);
        }

        if (settings.Gate is not null)
        {
            yield return (Setting.Gate, countsOnes ? CircuitKinds.Chains : CircuitKinds.All & ~CircuitKinds.Chains);
        }

        // Binary coding has no chains, so there the states are the stream core's.
        if (states.Length > 0 && settings.Coding != Coding.Binary)
        {
            yield return (states[0], CircuitKinds.AnyChains);
        }

        if (settings.SetsSegments && states.Length == 0 && !countsOnes)
        {
            yield return (Setting.Segments, CircuitKinds.Interpolating);
        }
    }

    private string NameOf(CircuitKinds kinds, Settings settings)
    {
        if (settings.Inputs.Count > Limits.MaxInputs)
        {
            return "circuits of several blocks";
        }

        IEnumerable<string> names = from family in Families where (family.Kinds & kinds) != 0 select family.Name;
        return kinds switch
        {
            CircuitKinds.All => "every kind of circuit",
            CircuitKinds.Chains => "the paper's machine",
            _ => string.Join(", ", names) + (Composes ? " and circuits of several blocks" : ""),
        };
    }

    /// <summary>The settings that ruled kinds out, with those on clocks if they did.</summary>
    private Setting[] NarrowingSettings(CircuitKinds feasible, Settings settings)
    {
        List<Setting> narrowing = [.. NarrowedBy];
        bool lacksClocks = feasible != Kinds;
        if (lacksClocks && settings.StreamLength is not null)
        {
            narrowing.Add(Setting.StreamLength);
        }

        if (IsFallback || (lacksClocks && settings.StreamLength is null))
        {
            narrowing.AddRange(settings.IsOnePerClock
                ? [Setting.Interface]
                : settings.LimitingSettings.Intersect([Setting.MaxClocks, Setting.MaxLatency]));
        }

        return [.. narrowing.Distinct()];
    }

    /// <summary>Kinds of circuit that can take the same numbers of clocks.</summary>
    private sealed record Family(string Name, CircuitKinds Kinds, int FewestClocks, int MostClocks)
    {
        /// <summary>A stream's length is a power of two.</summary>
        public IEnumerable<int> Clocks => Enumerable.Range(FewestClocks, MostClocks - FewestClocks + 1)
            .Where(clocks => (Kinds & CircuitKinds.Unary) == 0 || Binary.PopCount((ulong)clocks) == 1);
    }
}
