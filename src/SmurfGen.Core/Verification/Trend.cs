using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>The way in which a result may move on a step from one code of an input to the next.</summary>
[Flags]
internal enum Way : byte
{
    Still = 0,
    Up = 1,
    Down = 2,
    Either = Up | Down,
}

/// <summary>
/// Which way the function goes on each step of each input: on all of them if there are few enough, or else along some
/// random lines. Where it is level, it keeps the way that it had. Measurements that are to be monotonic go the way of
/// their overall trend.
/// </summary>
internal sealed class Trend
{
    // Sampled lines have at most this many codes each, and this many in all: more if a guarantee rests on them.
    private const int LongestLine = 1024;
    private const int SampledPoints = 1 << 15;
    private const int GuaranteedPoints = 1 << 18;

    // A long stream takes some milliseconds for this many points, after which a search may be cancelled.
    private const int PointsAtOnce = 1 << 14;

    private readonly int[] sizes;
    private readonly Box[] boxes;
    private readonly Way[][] ways;

    /// <param name="sampler">The function.</param>
    /// <param name="settings">What was asked of it.</param>
    /// <param name="noise">For each output, the change that the method's own rounding can make.</param>
    /// <param name="sizes">The codes that each input has.</param>
    public Trend(Sampler sampler, Settings settings, double[] noise, int[] sizes)
    {
        this.sizes = sizes;
        double all = sizes.Aggregate(1.0, (product, size) => product * size);
        IsExhaustive = all <= Limits.MaxCheckedCodes && sampler.CanAfford((long)all);
        boxes = IsExhaustive ? [new Box(new int[sizes.Length], sizes)] : Lines(sampler, settings.Monotonic);
        ways = Arrays.Jagged<Way>(sampler.Outputs, sizes.Length);
        double[][] rises = Arrays.Jagged<double>(sampler.Outputs, sizes.Length);
        foreach (Box box in boxes)
        {
            double[][] axes = Arrays.Of(sizes.Length, input =>
                Arrays.Of(box.Sizes[input], code => (double)(box.First[input] + code) / (sizes[input] - 1)));
            double[][] values = SampleGrid.Sample(sampler.Sample, sampler.Outputs, axes).Values;
            box.Ways = Arrays.Of(sampler.Outputs, output => Arrays.Of(sizes.Length, input => box.Follow(
                values[output],
                input,
                noise[output],
                settings.Wraps ? settings.FormatOf(output) : null,
                ref rises[output][input])));
        }

        for (int output = 0; output < ways.Length; output++)
        {
            for (int input = 0; input < sizes.Length; input++)
            {
                Settle(output, input, settings.Monotonic && !sampler.IsExact ? rises[output][input] : null);
            }
        }
    }

    public bool IsExhaustive { get; }

    /// <summary>The points at which it runs a circuit.</summary>
    public int Points => boxes.Sum(box => box.Count);

    public static bool Allows(Way way, int change) => change == 0 || (way & (change > 0 ? Way.Up : Way.Down)) != 0;

    /// <summary>Every way that the function goes along an input.</summary>
    public Way WayOf(int output, int input) => ways[output][input];

    /// <summary>
    /// Each step of an input: the codes from which it starts, in an array that is reused, and its way.
    /// </summary>
    public IEnumerable<(int[] From, Way Way)> Steps(int output, int input)
    {
        int[] codes = new int[sizes.Length];
        foreach (Box box in boxes)
        {
            foreach (int point in Enumerable.Range(0, box.Count).Where(point => box.Steps(point, input)))
            {
                for (int each = 0; each < codes.Length; each++)
                {
                    codes[each] = box.CodeOf(point, each);
                }

                yield return (codes, box.Ways[output][input][point]);
            }
        }
    }

    /// <summary>Each output's steps against the function.</summary>
    public Reversals[] ReversalsOf(Circuit circuit, Model model, CancellationToken cancellation)
    {
        int[] counts = new int[ways.Length];
        foreach (Box box in boxes)
        {
            int[][] results = Run(box, circuit, model, cancellation);
            for (int output = 0; output < counts.Length; output++)
            {
                counts[output] += box.Reversals(output, results[output], circuit.Results[output]);
            }
        }

        int steps = boxes.Sum(box => box.Sizes.Sum(size => box.Count / size * (size - 1)));
        return Array.ConvertAll(counts, count => new Reversals(count, steps, IsExhaustive));
    }

    [MethodImpl(Hot.Loop)]
    private static int[][] Run(Box box, Circuit circuit, Model model, CancellationToken cancellation)
    {
        int[][] results = Arrays.Jagged<int>(circuit.Results.Count, box.Count);
        int[][] raws = Arrays.Jagged<int>(circuit.Inputs.Count, Math.Min(PointsAtOnce, box.Count));
        for (int first = 0; first < box.Count; first += PointsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(PointsAtOnce, box.Count - first);
            for (int input = 0; input < raws.Length; input++)
            {
                for (int point = 0, least = circuit.Inputs[input].Encoding.Min; point < count; point++)
                {
                    raws[input][point] = least + box.CodeOf(first + point, input);
                }
            }

            int[][] part = model(raws, count);
            for (int output = 0; output < results.Length; output++)
            {
                Array.Copy(part[output], 0, results[output], first, count);
            }
        }

        return results;
    }

    private Box[] Lines(Sampler sampler, bool guarantees)
    {
        int points = sampler.Affordable(guarantees ? GuaranteedPoints : SampledPoints, least: 0);
        var random = new SeededRandom(7);
        int length = Binary.Clamp(points / sizes.Length, 2, LongestLine);
        return Arrays.Of(points / Math.Min(length, sizes.Max()), line =>
        {
            int[] lengths =
                Arrays.Of(sizes.Length, input => input == line % sizes.Length ? Math.Min(sizes[input], length) : 1);
            return new Box(Arrays.Of(sizes.Length, input => random.Next(sizes[input] - lengths[input] + 1)), lengths);
        });
    }

    /// <summary>
    /// Gives a way to the lines that are level throughout, which <see cref="Box.Follow"/> left open. Given an overall
    /// rise, it gives that way to every line.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Settle(int output, int input, double? rise)
    {
        Way[][] byBox = Array.ConvertAll(boxes, box => box.Ways[output][input]);
        Way seen = rise switch
        {
            null => WaysSeen(byBox),
            < 0 => Way.Down,
            _ => Way.Up,
        };
        ways[output][input] = seen;
        Way given = seen == Way.Either ? Way.Still : seen;
        foreach (Way[] steps in byBox)
        {
            for (int point = 0; point < steps.Length; point++)
            {
                if (rise is not null || steps[point] == Way.Either)
                {
                    steps[point] = given;
                }
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private static Way WaysSeen(Way[][] byBox)
    {
        Way seen = Way.Still;
        foreach (Way[] steps in byBox)
        {
            foreach (Way way in steps)
            {
                seen |= way == Way.Either ? Way.Still : way;
            }
        }

        return seen;
    }

    /// <summary>A run of codes of each input, in every combination. The first input varies fastest.</summary>
    private sealed record Box(int[] First, int[] Sizes)
    {
        private readonly int[] strides = Arrays.Strides(Sizes);

        public int Count { get; } = Sizes.Aggregate(1, (product, size) => product * size);

        /// <summary>By output, input and the point from which the step starts.</summary>
        public Way[][][] Ways { get; set; } = [];

        public int CodeOf(int point, int input) => First[input] + (point / strides[input] % Sizes[input]);

        public bool Steps(int point, int input) => CodeOf(point, input) + 1 < First[input] + Sizes[input];

        /// <summary>
        /// The ways along one input, and what they rise by in all. A turn counts once the function has come back from
        /// it by more than the noise. A step that only the noise turns must stay still.
        /// </summary>
        [MethodImpl(Hot.Loop)]
        public Way[] Follow(double[] values, int input, double noise, FixedFormat? angle, ref double rise)
        {
            int stride = strides[input];
            int size = Sizes[input];
            var ways = new Way[Count];
            double[] line = new double[size];
            for (int index = 0; index < Count / size; index++)
            {
                int first = (index % stride) + (index / stride * stride * size);
                int marked = 0;
                int extreme = 0;
                Way way = Way.Either;
                for (int code = 0; code < size; code++)
                {
                    line[code] = values[first + (code * stride)];
                    line[code] -= code > 0 && angle is not null ? angle.Turns(line[code] - line[code - 1]) : 0;
                    double change = line[code] - line[extreme];
                    Way now = change > 0 ? Way.Up : change < 0 ? Way.Down : Way.Still;
                    if (now != way && Math.Abs(change) > noise)
                    {
                        Mark(extreme);
                        way = now;
                    }

                    extreme = now == way ? code : extreme;
                }

                Mark(size - 1);
                rise += line[size - 1] - line[0];

                void Mark(int end)
                {
                    for (; marked < end; marked++)
                    {
                        bool agrees = Allows(way, line[marked + 1].CompareTo(line[marked]));
                        ways[first + (marked * stride)] = agrees ? way : Way.Still;
                    }
                }
            }

            return ways;
        }

        [MethodImpl(Hot.Loop)]
        public int Reversals(int output, int[] raws, CircuitResult result)
        {
            int count = 0;
            for (int input = 0; input < Sizes.Length; input++)
            {
                for (int point = 0, stride = strides[input]; point + stride < raws.Length; point++)
                {
                    int change = result.CodesAbove(raws[point + stride], raws[point]);
                    count += !Allows(Ways[output][input][point], change) && Steps(point, input) ? 1 : 0;
                }
            }

            return count;
        }
    }
}
