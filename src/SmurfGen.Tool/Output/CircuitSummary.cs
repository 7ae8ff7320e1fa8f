using System.Text.Json.Nodes;
using SmurfGen.Core.Backends;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Loading;
using static SmurfGen.Core.Text.NumberText;

namespace SmurfGen.Tool.Output;

/// <summary>What every command says about a circuit, for people and for scripts.</summary>
internal static class CircuitSummary
{
    public static string Span(Interval interval) => $"{Short(interval.Min)} to {Short(interval.Max)}";

    public static string OfRange(double error, Interval range)
    {
        double percent = 100 * error / range.Width;
        return range.Width > 0 ? $" ({(percent < 0.1 ? Short(percent, 2) : $"{percent:F2}")}% of the range)" : "";
    }

    public static string MeanError(Subject subject, int output)
    {
        (double mean, _, _, Interval range) = subject.Design.Accuracy.Outputs[output];
        return Short(mean, 4) + subject.Circuit.Results[output].InCodes(mean) + OfRange(mean, range);
    }

    public static string MaxError(Subject subject, int output)
    {
        OutputError error = subject.Design.Accuracy.Outputs[output];
        IEnumerable<string> worst = subject.Inputs.Zip(error.WorstInput, (name, x) => $"{name} = {Short(x)}");
        return Short(error.Max, 4) + subject.Circuit.Results[output].InCodes(error.Max)
            + (subject.Design.Evidence == Coverage.Sampled ? $" ({Facts.Search(subject.Design)})" : "")
            + (subject.Design.Evidence == Coverage.Bounded ? " (a bound)" : "")
            + (error.Found is { } found && error.Max > 0 ? $"; {Short(found, 4)} was found" : "")
            + (error.Max > 0 ? $" at {string.Join(", ", worst)}" : "");
    }

    /// <summary>
    /// The stream core's chains, and its worst output's error with the thresholds that it really holds.
    /// </summary>
    public static string Core(Design design)
    {
        if (design.SteadyState is not { } core)
        {
            return "none";
        }

        double error = core.Errors.Max(coreError => coreError.Thresholds);
        return $"{string.Join(" × ", core.Chains.Select(chain => chain.States))} states, stochastic; "
            + $"mean error {Short(error, 4)}{OfRange(CoreShare(design), Interval.Unit)} on endless streams";
    }

    public static void Print(Subject subject, Terminal terminal)
    {
        Circuit circuit = subject.Circuit;
        Accuracy accuracy = subject.Design.Accuracy;
        terminal.Line($"{subject.Names.Module}: {circuit.Description}");
        foreach ((string name, CircuitInput port) in subject.Inputs.Zip(circuit.Inputs))
        {
            terminal.Line(
                $"  {name}: {Span(port.Domain)}, {port.Format?.ToString() ?? Words.Count(port.Bits, "bit")}");
        }

        foreach ((int output, string name) in subject.Outputs.Index())
        {
            string format = circuit.Results[output].Format is { } resultFormat ? $"{resultFormat}, " : "";
            terminal.Line($"  {name}: {Span(accuracy.Outputs[output].FunctionRange)}, {format}"
                + $"mean error {MeanError(subject, output)}, largest {MaxError(subject, output)}");
            terminal.Line($"    {Facts.Trend(subject.Design, output)}");
        }

        foreach (string guarantee in Facts.Guarantees(subject.Design))
        {
            terminal.Line($"  {guarantee}");
        }

        if (accuracy.Saturates)
        {
            terminal.Line("  The function leaves the result's range; errors are against its saturated value.");
        }

        Module module = subject.BuildModule();
        terminal.Line($"  timing: {Facts.Timing(module)}");
        terminal.Line($"  resources: {Facts.Resources(module)}");
        terminal.Line($"  search: {Search(subject)}");
        terminal.Line($"  stream core: {Core(subject.Design)}");
        foreach (string note in DataSummary.Notes(subject))
        {
            terminal.Line($"  {note}");
        }

        terminal.Line();
    }

    /// <summary>
    /// A warning if the stream core is plainly poor, or far worse than the circuit beside it. Whoever has no chains,
    /// and set no states, has no use for it.
    /// </summary>
    public static Message? CoreWarning(Subject subject)
    {
        const double FarWorse = 5;
        const double Noticeable = 0.02;
        double share = CoreShare(subject.Design);
        double circuitShare = subject.Design.Accuracy.RelativeMeanError;

        // A circuit that is poor itself has had its warning.
        bool isPoor = circuitShare <= Accuracy.PoorShare
            && share > Math.Clamp(FarWorse * circuitShare, Noticeable, Accuracy.PoorShare);
        bool hasChains = subject.Settings.ShapeSettings.Intersect([Setting.States, Setting.InputStates]).Any()
            || subject.Inputs.Where((_, input) => subject.Circuit.StatesOf(input).Count > 0).Any();
        return !isPoor || !hasChains || subject.Settings.TargetCoreError is not null ? null : new Message(
            $"The stream core {subject.Names.StreamCore} is off by {Short(100 * share, 3)}% of the range on average. "
            + "If you use it, size it with --target-core-error.")
        {
            IsWarning = true,
        };
    }

    public static JsonNode Json(Subject subject)
    {
        Circuit circuit = subject.Circuit;
        SteadyState? steady = subject.Design.SteadyState;
        Accuracy accuracy = subject.Design.Accuracy;
        Datapath? datapath = circuit.Sole?.Datapath;
        Module module = subject.BuildModule();
        Target target = module.Target;
        return Terminal.ToJson(new
        {
            subject.Names.Module,
            subject.Module.Source,
            circuit.Description,
            Search = Search(subject),
            Stochastic = circuit.IsStochastic,
            Coding = circuit.IsStochastic ? "unary" : "binary",
            StreamLength = circuit.Clocks,
            Gate = datapath?.GateName,
            ThresholdBits = datapath?.EntryBits,
            circuit.InputBits,
            circuit.OutputBits,
            EstimatedArea = target.Device.IsFpga ? (int?)null : module.Size,
            Device = target.Device.Name,
            TargetMhz = target.Mhz,
            module.Timing.Latency,
            module.Timing.Interval,
            EstimatedMhz = module.Mhz,
            Resources = ResourceJson.Of(
                target.Device, module.Size, module.Usage.FlipFlops, module.Usage.Memories, module.Usage.Multipliers),
            Interface = module.Protocol.Name,
            UserBits = (module.Protocol as AxiStream)?.UserBits ?? 0,
            AsyncReset = subject.Module.Reset.Asynchronous,
            ActiveHighReset = subject.Module.Reset.ActiveHigh,
            accuracy.MeanError,
            accuracy.MaxError,
            MaxErrorIsExhaustive = subject.Design.MaxIsExhaustive,
            MaxErrorIsBound = subject.Design.Evidence == Coverage.Bounded,
            accuracy.Saturates,
            Rounding = subject.Design.Rounding?.ToString().ToLowerInvariant(),
            Monotonic = subject.Design.IsMonotonic,
            Data = DataSummary.Json(subject),
            OutputMin = steady?.Range.Min,
            OutputMax = steady?.Range.Max,
            CoreMeanError = steady?.MeanError,
            Blocks = BlockFacts.Of(subject),
            Inputs = circuit.Inputs.Select((port, input) => new
            {
                Name = subject.Inputs[input],
                Port = subject.Names.Inputs[input],
                port.Domain.Min,
                port.Domain.Max,
                port.Bits,
                Format = port.Format?.ToString(),
                Segments = datapath?.SegmentsOf(input),
                States = datapath?.StatesOf(input).ToArray(),
                CoreStates = steady?.States[input].ToArray(),
            }),
            Outputs = accuracy.Outputs.Select((error, output) => new
            {
                Name = subject.Outputs[output],
                Port = subject.Names.Result(output),
                error.FunctionRange.Min,
                error.FunctionRange.Max,
                circuit.Results[output].Bits,
                Format = circuit.Results[output].Format?.ToString(),
                circuit.Results[output].Offset,
                circuit.Results[output].Step,
                MeanError = error.Mean,
                MaxError = error.Max,
                MaxErrorFound = error.Found,
                MaxErrorAt = error.WorstInput.ToArray(),
                error.Bias,
                Reversals = error.Reversals?.Count,
                ReversalsAreExhaustive = error.Reversals?.AreAll,
                circuit.Results[output].Wraps,
                CoreMeanError = steady?.Errors[output].Weights,
                RoundedCoreMeanError = steady?.Errors[output].Thresholds,
                Thresholds = circuit.Sole?.Outputs[output].Entries.ToArray(),
                Weights = steady?.Weights[output].ToArray(),
            }),
        })!;
    }

    /// <summary>What was searched, and which flags narrowed that.</summary>
    private static string Search(Subject subject) => subject.Space is { } specification
        ? ProblemMessages.InFlags(specification.Describe(subject.Settings), subject.Inputs)
        : "none, since the design was saved";

    private static double CoreShare(Design design) =>
        design.Accuracy.Relative(output => design.SteadyState?.Errors[output].Thresholds ?? 0);
}
