using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>
/// Bounds one output's error over the inputs that give each combination of a circuit's codes. The circuit is constant
/// in such a cell, and interval arithmetic on the trace encloses the function. A cell that could be worse than the
/// largest error so far is halved until it cannot, which also finds a spike that is narrower than a code.
/// </summary>
internal sealed class CellProof
{
    // In nodes visited, for all outputs: about two seconds.
    private const long MostWork = 80_000_000;

    // A part of a cell that is still open after this many halvings has a singularity.
    private const int MostHalvings = 96;

    // Halving an input without a format never ends, so it stops this near. A stated figure is at least this far above.
    private const double Allowance = 1.0004;

    // This many cells in a row are tried as one first.
    private const int RunLength = 4;

    private readonly Circuit circuit;
    private readonly CircuitResult result;
    private readonly Region region;
    private readonly Interval saturation;
    private readonly Interval limits;
    private readonly double[] steps;
    private readonly double allowance;
    private readonly int output;
    private readonly CancellationToken cancellation;
    private long left;

    public CellProof(Trace trace, Circuit circuit, int output, Settings settings, CancellationToken cancellation)
    {
        this.circuit = circuit;
        this.output = output;
        this.cancellation = cancellation;
        result = circuit.Results[output];
        saturation = settings.SaturationOf(output) ?? Interval.Everything;
        limits = (settings.IsRoundingDefault ? settings.ResultLimitsOf(output) : null) ?? Interval.Everything;
        region = new Region([trace.Results[output]], trace.Inputs);
        steps = [.. circuit.Inputs.Select(input => input.Format?.Step ?? 0)];
        allowance = steps.Contains(0) ? Allowance : 1;
        left = MostWork / circuit.Results.Count;
    }

    /// <summary>The largest error that was seen.</summary>
    public double Error { get; private set; }

    /// <summary>Where that is in the function's units, if it is above the one that the proof began with.</summary>
    public double[]? Input { get; private set; }

    private int Size => region.Inner.Length + steps.Length;

    /// <summary>Whether no error is above <see cref="Error"/> by more than a stated figure allows.</summary>
    /// <param name="model">The circuit's model.</param>
    /// <param name="found">The largest error that is known.</param>
    public bool Run(Model model, double found)
    {
        Error = found;
        Interval[][] sides = [.. circuit.Inputs.Select(Sides)];
        int[][] rawsOfCodes = [.. circuit.Inputs.Select(input => Codes(input).Select(RawOf(input)).ToArray())];
        int length = sides[0].Length;
        int lines = sides.Skip(1).Aggregate(1, (count, codes) => count * codes.Length);
        int[][] raws = [rawsOfCodes[0], .. Arrays.Jagged<int>(sides.Length - 1, length)];
        var box = new Interval[sides.Length];
        for (int line = 0; line < lines; line++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int input = 1, rest = line; input < sides.Length; input++)
            {
                rest = Math.DivRem(rest, sides[input].Length, out int code);
                box[input] = sides[input][code];
                raws[input].AsSpan().Fill(rawsOfCodes[input][code]);
            }

            if (!ProveLine(box, sides[0], model(raws, length)[output]))
            {
                return false;
            }
        }

        return true;

        static Func<int, int> RawOf(CircuitInput input) => code => input.RawOf(input.ShareOf(code));
    }

    private static IEnumerable<int> Codes(CircuitInput input) =>
        Enumerable.Range(0, input.MaxCode + 1).Where(code => input.Port.Reaches(code, input.CodeBits));

    /// <summary>The values that give each code.</summary>
    private static Interval[] Sides(CircuitInput input)
    {
        return [.. Codes(input).Select(input.Cell).Select(cell => new Interval(Value(cell.Min), Value(cell.Max)))];

        double Value(double share) =>
            input.Format is { } format ? input.RawOf(share) * format.Step : input.Domain.At(share);
    }

    [MethodImpl(Hot.Loop)]
    private bool ProveLine(Interval[] box, Interval[] sides, int[] raws)
    {
        for (int first = 0; first < sides.Length; first += RunLength)
        {
            int end = Math.Min(first + RunLength, sides.Length);
            box[0] = sides[first].Hull(sides[end - 1]);
            Interval function = Enclose(box);
            for (int code = first; code < end; code++)
            {
                box[0] = sides[code];
                double value = result.Decode(raws[code]);
                if (!IsWithin(function, value) && !Prove(box, value, MostHalvings))
                {
                    return false;
                }
            }
        }

        return left > 0;
    }

    private Interval Enclose(Interval[] box)
    {
        left -= Size;
        Interval function = region.Over(box);

        // A default rounding saturates the function, but only where it is within a code of its format.
        return limits.Contains(function) ? saturation.Within(function) : Interval.Everything;
    }

    private bool IsWithin(Interval function, double value)
    {
        double fromMiddle = Math.Abs(result.Difference(value, function.At(0.5)));
        return fromMiddle + (function.Width / 2) <= Error * allowance;
    }

    private bool Prove(Interval[] box, double value, int halvings)
    {
        Interval function = Enclose(box);
        if (IsWithin(function, value))
        {
            return true;
        }

        int input = Enumerable.Range(0, box.Length)
            .OrderByDescending(i => box[i].Width / circuit.Inputs[i].Domain.Width).First();
        Interval side = box[input];
        double step = steps[input];
        double middle = step > 0 ? step * Math.Floor(side.At(0.5) / step) : side.At(0.5);
        Try(Array.ConvertAll(box, range => range.Min), value);
        Try(Array.ConvertAll(box, range => range.Max), value);
        if (IsWithin(function, value))
        {
            return true;
        }

        if (halvings == 0 || left <= 0 || side.Width == 0 || (step == 0 && (middle <= side.Min || middle >= side.Max)))
        {
            return false;
        }

        box[input] = side with { Max = middle };
        bool holds = Prove(box, value, halvings - 1);
        box[input] = side with { Min = middle + step };
        holds = holds && Prove(box, value, halvings - 1);
        box[input] = side;
        return holds;
    }

    private void Try(double[] point, double value)
    {
        left -= 4 * Size;
        double error = Math.Abs(result.Difference(value, saturation.Clamp(region.At(point))));
        if (error > Error && !double.IsInfinity(error))
        {
            Error = error;
            Input = point;
        }
    }
}
