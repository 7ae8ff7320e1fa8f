using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;
using SmurfGen.Core.Verification.Branches;

namespace SmurfGen.Core.Verification;

/// <summary>
/// The inputs at which a circuit is likeliest to be wrong, beyond random samples. Searches fit to them, and the
/// verifier tries them.
/// </summary>
internal sealed class Witnesses(ReferenceFunction reference, Sampler sampler, CancellationToken cancellation)
{
    private const int MostSuspects = 8192;

    private TestPoints? suspects;

    public ReferenceFunction Function => reference;

    public TracedFunction Traced { get; } = new(reference, sampler, cancellation);

    /// <summary>Whether the inputs are few enough for the verifier to try each.</summary>
    public bool AreInputsFew => TestPoints.CountAll(sampler.Ports) <= Enumeration.MostInputs;

    /// <summary>
    /// Inputs that have refuted a circuit, the other outcomes of ties, and inputs for every branch, the rarest first.
    /// </summary>
    public TestPoints Suspects => suspects ??= FindSuspects();

    /// <summary>Keeps some inputs at which a circuit was wrong, as its figures state them.</summary>
    public void Learn(IEnumerable<EquatableArray<double>> inputs) => suspects =
        PointsAt(inputs.Select(point => sampler.Locate(sampler.SharesOf(point)).ToArray())).Concat(Suspects);

    /// <summary>
    /// The function at some inputs in its own units. A value without a format is all but never exactly one of these,
    /// so there a failure, such as that of 0 / 0, is passed over.
    /// </summary>
    public TestPoints PointsAt(IEnumerable<double[]> inputs)
    {
        bool areDiscrete = sampler.Ports.All(port => port.Format is not null);
        List<double[]> shares = [];
        List<double[]> values = [];
        foreach (double[] point in inputs.Take(sampler.Affordable(MostSuspects, least: 16)))
        {
            try
            {
                values.Add([.. sampler.SampleAt(point)]);
                shares.Add(sampler.SharesOf(point));
            }
            catch (ProblemException) when (!areDiscrete && !sampler.IsSpent)
            {
                continue;
            }
        }

        return new TestPoints([.. shares], [.. values]);
    }

    private TestPoints FindSuspects()
    {
        if (reference is not ProgramFunction(Function function))
        {
            return TestPoints.None;
        }

        // A call that the trace passed over may have branches of its own.
        Trace trace =
            Traced.Trace is { Passed: null } whole ? whole : Tracer.Explore(function, sampler.Ports, cancellation);
        double[][] inputs = BranchInputs.Of(trace, Traced.Scaled(BranchInputs.UsualWork, trace), cancellation);
        if (trace != Traced.Trace || AreInputsFew)
        {
            return PointsAt(inputs);
        }

        (double[] Input, double[] Results)[] ties =
            [.. new Ties(trace, new SideConditions(Traced, cancellation)).OtherOutcomes(inputs)];
        return new TestPoints(
            Array.ConvertAll(ties, tie => sampler.SharesOf(tie.Input)),
            Array.ConvertAll(ties, tie => sampler.Saturate(tie.Results))).Concat(PointsAt(inputs));
    }
}
