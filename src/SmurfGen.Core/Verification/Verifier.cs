using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;
using SmurfGen.Core.Verification.Branches;

namespace SmurfGen.Core.Verification;

/// <summary>What the verifier found of a circuit.</summary>
/// <param name="Accuracy">The figures to state.</param>
/// <param name="Largest">Each output's largest error before it was rounded up, by which a rounding is judged.</param>
internal sealed record Finding(Accuracy Accuracy, double[] Largest);

/// <summary>
/// The only source of a circuit's largest error and of the promises that it keeps. A figure is exhaustive if the
/// function and the circuit were both run on every input; a bound if no step from one to the other rests on samples;
/// and otherwise sampled, on random inputs, corners and both sides of every comparison.
/// </summary>
/// <param name="witnesses">The function, and its hardest inputs.</param>
/// <param name="meter">Its samples.</param>
/// <param name="limits">The largest error that each output may have; infinite where anything will do.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class Verifier(Witnesses witnesses, Meter meter, double[] limits, CancellationToken cancellation)
{
    // A bound is worked out in doubles, so only this many of its digits count.
    private const int BoundDigits = 7;

    // A circuit's own branches get this share of the work that the function's do.
    private const long CircuitBranchWork = BranchInputs.UsualWork / 4;

    // A circuit that is exact by its proof is tried on every input only if that takes this little, in nanoseconds.
    private const double WorkToConfirm = 2e8;

    private readonly SampledErrors sampled = new(witnesses, meter, limits, cancellation);

    private Sampler Sampler => meter.Sampler;

    /// <summary>The figures that are quick to have, by which a search chooses among circuits.</summary>
    /// <param name="circuit">The circuit.</param>
    /// <param name="model">Its model.</param>
    /// <param name="proof">The steps that led to it, if it is a circuit of blocks.</param>
    public Finding Screen(Circuit circuit, Model model, Proof? proof = null)
    {
        Finding found = proof == Proof.OfExactness && witnesses.Traced.NeverFails
            ? sampled.OnPoints(circuit, model)
            : sampled.Measure(circuit, model, TestPoints.None);
        return WithBounds(found, meter.Points.AreAll ? null : proof?.Bounds(meter.Ranges));
    }

    /// <summary>
    /// The figures of a saved design. It keeps its bound only for the very function that it was proved for.
    /// </summary>
    public Finding Verify(Design saved, Model model)
    {
        Accuracy stated = saved.Accuracy;
        bool isProved = stated is { Coverage: Coverage.Bounded, ProvedFor: { } proved }
            && proved == Fingerprint.Of(witnesses.Function, meter.Settings);
        if (!meter.Points.AreAll)
        {
            witnesses.Learn(stated.Outputs.Select(error => error.WorstInput));
        }

        Finding screened = Screen(saved.Circuit, model);
        double[] bounds = [.. stated.Outputs.Select(error => error.Max)];
        if (isProved && !meter.Points.AreAll && !bounds.Where((bound, i) => bound < screened.Largest[i]).Any())
        {
            // A stated bound is rounded up, but the rounding that the design promises was proved as well.
            bool isPromised = meter.Settings.Rounding <= saved.Rounding;
            screened = new Finding(AsBounds(screened, bounds), isPromised ? screened.Largest : bounds);
        }

        return Verify(saved.Circuit, model, screened);
    }

    /// <summary>
    /// The strongest figures that can be had for a circuit that has been screened. It may stop at the first input that
    /// is past a limit, and the figures are then sampled.
    /// </summary>
    public Finding Verify(Circuit circuit, Model model, Finding screened)
    {
        if (screened.Accuracy.Coverage == Coverage.Values || !Sampler.IsExact)
        {
            return screened;
        }

        var enumeration = new Enumeration(witnesses.Function, Sampler, meter.Settings, circuit, cancellation);
        bool isSettled = IsExact(screened.Accuracy) && witnesses.Traced.NeverFails;
        if (enumeration.IsAffordable(isSettled ? WorkToConfirm : Enumeration.UsualWork))
        {
            return Enumerate(enumeration, screened);
        }

        if (screened.Accuracy.Coverage == Coverage.Bounded)
        {
            return WithFingerprint(screened);
        }

        if (circuit.Sole is null)
        {
            double[][] inputs = BranchInputs.Of(CircuitTrace.Of(circuit), CircuitBranchWork, cancellation);
            screened = sampled.Measure(circuit, model, witnesses.PointsAt(inputs));
        }

        bool areCellsFew = CellBounds.CornerCount(circuit.Inputs) * Sampler.Outputs <= SampledErrors.MostCells;
        if (areCellsFew && witnesses.Traced.Trace is { Passed: null, Unfaithful: null } trace)
        {
            return WithFingerprint(ProveCells(trace, circuit, model, screened));
        }

        return screened;
    }

    /// <summary>The same figures, with each output's steps against the function. An exact circuit has none.</summary>
    public Accuracy WithReversals(Accuracy accuracy, Circuit circuit, Model model)
    {
        double all = TestPoints.CountAll(Sampler.Ports);
        double steps = Sampler.Ports.Sum(port => all / port.Values * (port.Values - 1));
        IEnumerable<Reversals> reversals = IsExact(accuracy) && steps <= int.MaxValue
            ? accuracy.Outputs.Select(_ => new Reversals(0, (int)steps, AreAll: true))
            : meter.ReversalsOf(circuit, model);
        return accuracy with
        {
            Outputs = [.. accuracy.Outputs.Zip(reversals, (error, counted) => error with { Reversals = counted })],
        };
    }

    /// <summary>Whether every result is known to be the function's very value at every input.</summary>
    private static bool IsExact(Accuracy accuracy) =>
        accuracy is { Coverage: Coverage.Values or Coverage.Bounded, MaxError: 0 };

    private static Accuracy AsBounds(Finding found, double[] bounds) => found.Accuracy with
    {
        Coverage = Coverage.Bounded,
        Outputs =
        [
            .. found.Accuracy.Outputs.Select((error, output) => error with
            {
                Max = Figures.RoundUp(bounds[output]),
                Found = Figures.Round(found.Largest[output]),
            }),
        ],
    };

    /// <summary>A bound with the function that it was proved for, so that a saved design can keep it.</summary>
    private Finding WithFingerprint(Finding finding)
    {
        if (finding.Accuracy.Coverage != Coverage.Bounded)
        {
            return finding;
        }

        string? fingerprint = Fingerprint.Of(witnesses.Function, meter.Settings);
        return finding with { Accuracy = finding.Accuracy with { ProvedFor = fingerprint } };
    }

    private Finding Enumerate(Enumeration enumeration, Finding screened)
    {
        (Totals[] totals, bool areAll) = enumeration.Run(limits);
        OutputError[] outputs = Arrays.Of(totals.Length, output =>
        {
            Totals total = totals[output];
            OutputError before = screened.Accuracy.Outputs[output];
            double mean = total.Absolute / enumeration.Count;
            return before with
            {
                Max = sampled.Stated(total.Largest, output),
                Found = null,
                WorstInput = [.. enumeration.InputAt(total.WorstIndex)],
                Mean = areAll ? Figures.Round(mean) : before.Mean,
                Bias = areAll ? Figures.Beside(total.Signed / enumeration.Count, mean) : before.Bias,
            };
        });
        return new Finding(
            new Accuracy([.. outputs], areAll ? Coverage.Values : Coverage.Sampled, Sampler.Saturated),
            Array.ConvertAll(totals, total => total.Largest));
    }

    /// <summary>
    /// A port without a format has only the circuit's codes, so with such ports this is exhaustive. With any other port
    /// it is a bound.
    /// </summary>
    private Finding ProveCells(Trace trace, Circuit circuit, Model model, Finding screened)
    {
        OutputError[] outputs = [.. screened.Accuracy.Outputs];
        double[] largest = [.. screened.Largest];
        bool holds = true;
        bool areCodes = circuit.Inputs.All(input => input.Format is null);
        for (int output = 0; output < outputs.Length; output++)
        {
            var proof = new CellProof(trace, circuit, output, meter.Settings, cancellation);
            holds &= proof.Run(model, largest[output]);
            largest[output] = proof.Error;
            if (proof.Input is { } input)
            {
                outputs[output] = outputs[output] with
                {
                    WorstInput = [.. input.Select(x => Figures.Round(x, 12))],
                };
            }
        }

        for (int output = 0; output < outputs.Length; output++)
        {
            outputs[output] = outputs[output] with
            {
                Max = sampled.Stated(largest[output], output),
                Found = holds && !areCodes ? Figures.Round(largest[output]) : null,
            };
        }

        Coverage coverage = !holds ? Coverage.Sampled : areCodes ? Coverage.Codes : Coverage.Bounded;
        return new Finding(screened.Accuracy with { Outputs = [.. outputs], Coverage = coverage }, largest);
    }

    /// <summary>
    /// The figures with bounds for the largest errors, unless one says too little or is below an error that was found.
    /// </summary>
    private Finding WithBounds(Finding found, double[]? bounds)
    {
        if (bounds is null || found.Accuracy.Coverage == Coverage.Values
            || !bounds.All(bound => bound < double.MaxValue))
        {
            return found;
        }

        bounds = [.. bounds.Select(meter.WithResultRounding).Select(bound => Figures.Round(bound, BoundDigits))];
        return Enumerable.Range(0, bounds.Length).All(IsUseful) ? new Finding(AsBounds(found, bounds), bounds) : found;

        bool IsUseful(int output) => bounds[output] >= Figures.Round(found.Largest[output], BoundDigits)
            && bounds[output] <= (double.IsInfinity(limits[output]) ? meter.Ranges[output].Width : limits[output]);
    }
}
