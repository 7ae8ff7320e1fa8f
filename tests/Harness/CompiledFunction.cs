using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Testing;

/// <summary>A really compiled function of one result, for calling the compiler without the generator.</summary>
internal sealed record CompiledFunction(int Count, Func<double[], double> Function) : ReferenceFunction(Count, 1)
{
    /// <summary>Settings with every input on [0, 1] and all else unset.</summary>
    public Settings Open => new([.. Arrays.Of(Count, _ => new InputSettings())]);

    /// <summary>
    /// A seeded sum of a wave, a ridge and a bump, within ±3. Some seeds are nearly flat, and some steep.
    /// </summary>
    public static CompiledFunction Smooth(int seed, int inputs)
    {
        var random = new Random(seed);
        double steepness = (1 + (4 * random.NextDouble())) / Math.Sqrt(inputs);
        Func<double[], double>[] lines = Arrays.Of(3, _ => Line());
        double[] sizes = Arrays.Of(3, _ => (2 * random.NextDouble()) - 1);
        return new CompiledFunction(inputs, x =>
            (sizes[0] * Math.Sin(lines[0](x)))
            + (sizes[1] * Math.Tanh(lines[1](x)))
            + (sizes[2] * Math.Exp(-Math.Pow(lines[2](x), 2))));

        Func<double[], double> Line()
        {
            double[] slopes = Arrays.Of(inputs, _ => steepness * ((2 * random.NextDouble()) - 1));
            double offset = random.NextDouble() - 0.5 - (slopes.Sum() / 2);
            return x =>
            {
                double sum = offset;
                for (int input = 0; input < x.Length; input++)
                {
                    sum += slopes[input] * x[input];
                }

                return sum;
            };
        }
    }

    /// <summary>
    /// A seeded function of one signed input, to be faithful in a signed result as wide. The seed's remainder by six
    /// makes it odd, even, a ramp, a wave, steep at one end, or none of those, about a centre that lies anywhere.
    /// </summary>
    public static (CompiledFunction Reference, Settings Settings) Folded(int seed, int bits)
    {
        var random = new Random(seed);
        double centre = (random.NextDouble() - 0.5) * random.Next(2);
        double width = 2 + (4 * random.NextDouble());
        double height = 0.6 + (0.5 * random.NextDouble());
        double sign = (2 * random.Next(2)) - 1;
        int periods = 1 << random.Next(2);
        CompiledFunction smooth = Smooth(seed, 1);
        Func<double, double> shape = (seed % 6) switch
        {
            0 => x => height * Math.Tanh(width * (x - centre)),
            1 => x => (height * Math.Exp(-width * (x - centre) * (x - centre))) - 0.3,
            2 => x => (x - centre) / 2 / (1 + Math.Exp(-3 * width * (x - centre))),
            3 => x => 0.9 * height * Math.Sin(periods * Math.PI * (x - centre)),
            4 => x => (height * Math.Pow(1 + (sign * x), 1 / width)) - 0.7,
            _ => x => smooth.Function([x]) / 3,
        };
        var format = new FixedFormat(true, 1, bits - 1);
        var settings = new Settings([new InputSettings { Format = format }]) { OutputFormats = [format] };
        return (new CompiledFunction(1, x => sign * shape(x[0])), settings with { Rounding = Rounding.Faithful });
    }

    public Outcome Compile(Settings settings, CancellationToken cancellation = default) =>
        DesignCompiler.Compile(this, settings, cancellation);

    public override FunctionEvaluator NewEvaluator(CancellationToken cancellation)
    {
        double[] point = new double[Count];
        return (inputs, outputs) =>
        {
            inputs.CopyTo(point);
            outputs[0] = Function(point);
            return 1;
        };
    }
}
