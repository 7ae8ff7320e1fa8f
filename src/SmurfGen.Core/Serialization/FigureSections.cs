using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Serialization.PortSections;

namespace SmurfGen.Core.Serialization;

/// <summary>The stream core and the measured errors of a saved design.</summary>
internal static class FigureSections
{
    // In the order of Coverage.
    private static readonly string[] Coverages =
        ["sampled", "every-code", "every-value", "held-out", "cross-validated", "bounded"];

    public static Members WriteCore(SteadyState core)
    {
        int[] sides = [.. core.Chains.Select(chain => chain.States)];
        return
        [
            ("states", core.States),
            ("range", Write(core.Range)),
            ("randomBits", core.RandomBits),
            ("weights", core.Weights.Select(table => new Rows(CodeWriter.Rows(table.Select(NumberText.Exact), sides)))),
            ("thresholds", core.Thresholds.Select(table =>
                new Rows(CodeWriter.Rows(table.Select(t => $"{t}"), sides)))),
        ];
    }

    public static SteadyState ReadCore(JsonValue json, JsonValue errors, int inputs, int outputs)
    {
        EquatableArray<EquatableArray<int>> states = json["states"].Items(inputs, (chains, _) => chains.Items(
            1, Binary.Log2(Limits.MaxWeights), (chain, _) => chain.Whole(Limits.MinStates, Limits.MaxStates)));
        int count = DatapathSection.RequireSize(json["states"], states.SelectMany(chains => chains), Limits.MaxWeights);
        int bits = json["randomBits"].Whole(1, Limits.MaxEntryBits);
        return new SteadyState(
            states,
            ReadInterval(json["range"]),
            json["weights"].Items(outputs, (table, _) => table.Items(count, (weight, _) => weight.Number(0, 1))),
            bits,
            json["thresholds"].Items(
                outputs, (table, _) => table.Items(count, (threshold, _) => threshold.Whole(0, 1 << bits))),
            errors["results"].Items(
                outputs, (item, _) => new CoreError(Error(item["coreMean"]), Error(item["roundedCoreMean"]))));
    }

    public static Members WriteErrors(Design design) =>
    [
        ("coverage", Coverages[(int)design.Accuracy.Coverage]),
        ("provedFor", design.Accuracy.ProvedFor),
        ("everyRow", design.Accuracy.MaxIsOnEveryRow ? true : null),
        ("saturates", design.Accuracy.Saturates),
        ("rounding", design.Rounding is { } rounding ? NameOf(rounding) : null),
        ("monotonic", design.IsMonotonic ? true : null),
        ("outputRange", design.AskedRange is { } range ? Write(range) : null),
        ("blockShares", design.Accuracy.Shares.Count > 0 ? design.Accuracy.Shares : null),
        ("results", design.Accuracy.Outputs.Select((error, output) => new Members
        {
            { "mean", error.Mean },
            { "max", error.Max },
            { "maxFound", error.Found },
            { "maxAt", error.WorstInput },
            { "bias", error.Bias },
            { "reversals", error.Reversals?.Count },
            { "steps", error.Reversals?.Steps },
            { "everyStep", error.Reversals?.AreAll },
            { "functionRange", Write(error.FunctionRange) },
            { "coreMean", design.SteadyState?.Errors[output].Weights },
            { "roundedCoreMean", design.SteadyState?.Errors[output].Thresholds },
        })),
    ];

    /// <summary>The figures, given whether the file's version is one that the verifier wrote.</summary>
    public static Accuracy ReadErrors(JsonValue json, int inputs, int outputs, bool isVerified) => new(
        json["results"].Items(outputs, (result, _) => new OutputError(
            Error(result["mean"]),
            Error(result["max"]),
            result["maxAt"].Items(inputs, (value, _) => value.Number(-Largest, Largest)),
            ReadInterval(result["functionRange"]))
        {
            Found = result.Find("maxFound") is { } found ? Error(found) : null,
            Bias = result.Find("bias")?.Number(-Largest, Largest),
            Reversals = result.Find("reversals") is not { } count ? null : new Reversals(
                count.Whole(0, int.MaxValue), result["steps"].Whole(0, int.MaxValue), result["everyStep"].Truth()),
        }),
        (Coverage)Array.IndexOf(Coverages, json["coverage"].OneOf(Coverages, name => name)),
        json["saturates"].Truth())
    {
        MaxIsOnEveryRow = json.Find("everyRow")?.Truth() ?? false,
        ProvedFor = isVerified ? json.Find("provedFor")?.Text() : null,
        IsUnverified = !isVerified,
    };

    /// <summary>The same design, with what its circuit was held to and each block's share of the error.</summary>
    public static Design ReadGuarantees(JsonValue json, Design design)
    {
        JsonValue? rounding = json.Find("rounding");
        EquatableArray<double>? shares =
            json.Find("blockShares")?.Items(design.Circuit.Blocks.Count, (share, _) => share.Number(0, 1));
        return rounding is not null && !design.Circuit.Results.Any(result => result.HasFormat)
            ? throw rounding.Fault("needs a result that has a format")
            : design with
            {
                Rounding = rounding?.OneOf((Rounding[])Enum.GetValues(typeof(Rounding)), NameOf),
                Accuracy = design.Accuracy with { Shares = shares ?? [] },
                IsMonotonic = json.Find("monotonic")?.Truth() ?? false,
                AskedRange = json.Find("outputRange") is { } range ? ReadInterval(range) : null,
            };
    }

    private static string NameOf(Rounding rounding) => rounding.ToString().ToLowerInvariant();

    private static double Error(JsonValue json) => json.Number(0, Largest);
}
