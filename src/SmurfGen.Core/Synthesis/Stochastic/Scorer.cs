using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>Fits thresholds to candidates of one shape, and scores the very circuit on a training set.</summary>
internal sealed class Scorer
{
    // Parts of a count that are fine enough to stand for no rounding, and coarse enough to keep the sums exact.
    private const double CoarseParts = 16;
    private const double FineParts = 64;

    private readonly ChainShape shape;
    private readonly TrainingSet set;
    private readonly LossFunction[] goals;
    private readonly bool final;
    private readonly bool rounds;
    private readonly bool keepsFraction;
    private readonly CancellationToken cancellation;
    private readonly double[] allOnes;
    private readonly double[] sums;
    private readonly double[] counts;
    private readonly ulong[][] selected;
    private readonly ulong[][] gates;
    private Regression regression;
    private Regression? spare;
    private (SourceRegister Source, Wiring Number)? gatesFor;

    /// <summary>
    /// Until the <paramref name="final"/> stage, a sigma-delta count's rounding is allowed for but not carried out
    /// (unless the set holds every code): on few samples its noise would decide between candidates.
    /// </summary>
    public Scorer(ChainShape shape, TrainingSet set, LossFunction[] goals, bool final, CancellationToken cancellation)
    {
        this.final = final;
        keepsFraction = shape.Gate.FractionBits(shape.ThresholdBits) > 0;
        rounds = final || keepsFraction || set.Count == shape.CodeCount;
        this.shape = shape;
        this.set = set;
        this.goals = goals;
        this.cancellation = cancellation;
        regression = new Regression(shape, set, goals[0].FixedRange is null, final, cancellation);
        allOnes = Arrays.Of(set.Count, _ => 1.0);
        sums = new double[set.Count];
        counts = new double[set.Count];
        selected = new ulong[shape.Codewords][];
        gates =
            Arrays.Jagged<ulong>(Compares ? (1 << shape.ThresholdBits) + 1 : 0, StateMasks.WordsIn(shape.StreamLength));

        // A threshold of all ones needs an extra bit in the table and the count. A free scale can do without it.
        Top = (1 << shape.ThresholdBits) - (goals[0].FixedRange is null ? 1 : 0);
    }

    public int Top { get; }

    private bool Compares => shape.Gate.Compares;

    /// <summary>Whether one of an output's thresholds may take a value.</summary>
    public bool Allows(int output, EquatableArray<int> thresholds, int codeword, int value) =>
        goals[output].Order?.Allows(thresholds.Span, codeword, value) ?? true;

    /// <summary>Fits a candidate. Work that it shares with <paramref name="parent"/> is not done again.</summary>
    public ScoredCandidate Fit(ChainCandidate candidate, ScoredCandidate? parent)
    {
        if (parent is not null && Regression.SolvesExactly(shape.Codewords, goals.Length, final: false))
        {
            KeepRegressionOf(parent.Candidate, candidate);
        }

        Load(candidate);
        bool sameChains = parent?.Candidate.Source == candidate.Source && parent.Candidate.Digits == candidate.Digits;
        var fits = new OutputFit[goals.Length];
        for (int output = 0; output < fits.Length; output++)
        {
            EquatableArray<int> thresholds = parent?.Outputs[output].Thresholds ?? default;
            if (!sameChains || parent!.Candidate.Spans[output] != candidate.Spans[output])
            {
                int[] solved = regression.Solve(output, candidate.Spans[output], Top, thresholds);
                thresholds = new(goals[output].Order?.Nearest(solved) ?? solved);
            }

            Sum(thresholds.Span, sums);
            fits[output] = Score(output, thresholds, sums);
        }

        return new ScoredCandidate(candidate, fits);
    }

    /// <summary>Makes a candidate the one that <see cref="Sum"/> and <see cref="AddChange"/> speak of.</summary>
    public void Load(ChainCandidate candidate)
    {
        regression.Load(candidate.Source, candidate.Digits);
        if (Compares && gatesFor != (candidate.Source, candidate.GateNumber))
        {
            gatesFor = (candidate.Source, candidate.GateNumber);
            FillGates(candidate.GateNumber.Read(regression.Occupancy.Sequence));
        }
    }

    /// <summary>For every sample: a θ-gate's count, or everything that a sigma-delta gate adds up.</summary>
    public void Sum(ReadOnlySpan<int> thresholds, double[] result)
    {
        if (Compares)
        {
            for (int codeword = 0; codeword < selected.Length; codeword++)
            {
                selected[codeword] = gates[thresholds[codeword]];
            }

            regression.Occupancy.CountOnes(selected, result);
            return;
        }

        Array.Clear(result, 0, result.Length);
        for (int codeword = 0; codeword < selected.Length; codeword++)
        {
            ExactVectors.AddScaled(result, thresholds[codeword], regression.Occupancy.Columns[codeword]);
        }
    }

    /// <summary>Updates the result of <see cref="Sum"/> for a change to one threshold.</summary>
    public void AddChange(int codeword, int from, int to, double[] result)
    {
        if (Compares)
        {
            regression.Occupancy.CountDifference(codeword, gates[from], gates[to], counts);
            ExactVectors.AddScaled(result, Math.Sign(to - from), counts);
        }
        else
        {
            ExactVectors.AddScaled(result, to - from, regression.Occupancy.Columns[codeword]);
        }
    }

    [MethodImpl(Hot.Loop)]
    public OutputFit Score(int output, EquatableArray<int> thresholds, double[] sum)
    {
        if (!Compares)
        {
            double parts = keepsFraction ? FineParts : rounds ? 1 : CoarseParts;
            double toParts = parts / (1 << shape.ThresholdBits);
            double fromParts = 1 / parts;
            for (int sample = 0; sample < sum.Length; sample++)
            {
                counts[sample] = Math.Floor((sum[sample] * toParts) + 0.5) * fromParts;
            }
        }

        (Interval scale, double loss) = goals[output].Score(
            Compares ? sum : counts, Compares || rounds, set.Values[output], allOnes);
        return new OutputFit(thresholds, scale, loss);
    }

    // Most steps are rejected, so the parent's regression stays loaded in one of two while the other is tried.
    private void KeepRegressionOf(ChainCandidate parent, ChainCandidate candidate)
    {
        spare ??= new Regression(shape, set, goals[0].FixedRange is null, final, cancellation);
        if (!regression.Holds(candidate.Source, candidate.Digits)
            && (spare.Holds(candidate.Source, candidate.Digits) || regression.Holds(parent.Source, parent.Digits)))
        {
            (regression, spare) = (spare, regression);
        }
    }

    /// <summary>gates[t] marks the clocks whose number is below t.</summary>
    [MethodImpl(Hot.Loop)]
    private void FillGates(int[] numbers)
    {
        foreach (ulong[] gate in gates)
        {
            gate.AsSpan().Clear();
        }

        for (int clock = 0; clock < numbers.Length; clock++)
        {
            gates[numbers[clock] + 1][clock >> 6] |= 1UL << clock;
        }

        for (int threshold = 1; threshold < gates.Length; threshold++)
        {
            for (int word = 0; word < gates[0].Length; word++)
            {
                gates[threshold][word] |= gates[threshold - 1][word];
            }
        }
    }
}
