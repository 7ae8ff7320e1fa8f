using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>Gives the parts of one function's plans their blocks, and keeps what it has worked out.</summary>
/// <param name="spec">What the whole circuit must achieve.</param>
/// <param name="fitCurve">Fits a part of one argument.</param>
/// <param name="oneBlock">Fits any part.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class PartFitter(
    Specification spec, CurveFitter fitCurve, ISynthesiser oneBlock, CancellationToken cancellation)
{
    public Specification Spec => spec;

    public CancellationToken Cancellation => cancellation;

    /// <summary>All the work on the plans. Its budgets do not grow with the inputs.</summary>
    public WorkCounter Work { get; } = new(inputs: 1);

    /// <summary>The widest result of a part. Only a circuit that has a wide result pays for wide tables.</summary>
    public int MostResultBits => spec.Settings.OutputFormats.Any(format => format?.Bits > Limits.MaxCurveBits)
        ? FixedFormat.MaxBits
        : Limits.MaxCurveBits;

    public bool IsStochastic => spec.Settings.Coding == Coding.Unary;

    /// <summary>What is made once, and then serves every plan.</summary>
    public Cache Cache { get; } = new();

    /// <summary>A surrogate or, with any effort, a real block that takes up to so many clocks more than that.</summary>
    public PartFit? Fit(Part part, double effort, int spareClocks)
    {
        PartFit surrogate = Cache.Get(part, () => part.NewSurrogate(this));
        if (effort == 0)
        {
            return surrogate;
        }

        int mostClocks = IsStochastic ? Limits.MaxStreamLength : Limits.MaxBinaryClocks;
        int clocks = surrogate.Block.Clocks == 0 ? 1 : Math.Min(surrogate.Block.Clocks + spareClocks, mostClocks);
        return Cache.Get((part, effort, clocks), () => part.Search(this, clocks, effort));
    }

    /// <summary>The settings of the search for one block, without its targets.</summary>
    public Settings SettingsFor(IEnumerable<FixedFormat> arguments, FixedFormat result, int mostClocks) =>
        new([.. arguments.Select(format => new InputSettings { Format = format })])
        {
            OutputFormats = [result],
            MaxClocks = mostClocks,
            Minimize = IsStochastic ? spec.Space.Cost : Objective.Area,
            Coding = IsStochastic ? Coding.Unary : Coding.Binary,
            Monotonic = spec.Settings.Monotonic,
        };

    /// <summary>The best block of any kind that the settings allow, for a function on raw numbers.</summary>
    public (FittedBlock Block, Accuracy Accuracy)? FitBlock(
        Settings settings, Func<double[], double> raw, double effort)
    {
        (Specification ofBlock, SearchState search) = Begin(settings, raw, effort);
        var evaluator = new CandidateEvaluator(ofBlock, search);
        oneBlock.Run(ofBlock, search, evaluator);
        Work.Spend(search.Work.Spent);
        return evaluator.Best is { Circuit.Sole: { } block } best
            ? (block, evaluator.Screened(best).Finding!.Accuracy)
            : null;
    }

    /// <summary>
    /// The smallest curve that was found within an envelope. It takes clocks if the settings allow any.
    /// </summary>
    public FittedBlock? FitCurve(Settings settings, Func<double[], double> raw, ErrorEnvelope envelope, double effort)
    {
        (Specification ofBlock, SearchState search) = Begin(settings, raw, effort);
        CircuitKinds kind = settings.MaxClocks > 1 ? CircuitKinds.Horner : CircuitKinds.Lines;
        return fitCurve(ofBlock.Only(kind), search, envelope);
    }

    private (Specification Spec, SearchState Search) Begin(Settings settings, Func<double[], double> raw, double effort)
    {
        var search = new SearchState(new RawFunction(settings, raw), settings, cancellation);
        var ofBlock = new Specification(search);
        var module = new ModuleSpec(
            spec.Target, settings.MaxClocks == 1 && !spec.Module.IsPlain ? spec.Module.Protocol : Protocol.Handshake);
        return (ofBlock with { Space = ofBlock.Space with { Effort = effort }, Module = module }, search);
    }

    /// <summary>A function from raw numbers to a raw number, in the units of some settings' formats.</summary>
    private sealed record RawFunction(Settings Settings, Func<double[], double> Raw)
        : ReferenceFunction(Settings.Inputs.Count, 1)
    {
        public override FunctionEvaluator NewEvaluator(CancellationToken cancellation)
        {
            double[] raws = new double[Inputs];
            return (inputs, outputs) =>
            {
                for (int input = 0; input < raws.Length; input++)
                {
                    raws[input] = inputs[input] / Settings.Inputs[input].Format!.Step;
                }

                outputs[0] = Raw(raws) * Settings.FormatOf(0)!.Step;
                return 1;
            };
        }
    }
}
