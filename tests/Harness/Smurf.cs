using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Testing;

/// <summary>
/// A generated class and its method, both really compiled, behind signatures that suit any number of inputs and
/// outputs. Arrays of arrays are indexed by input or output first.
/// </summary>
public abstract class Smurf
{
    public abstract Type Generated { get; }

    public virtual double[] Weights => throw NoCore;

    public abstract int[] Thresholds { get; }

    internal Design Design { get; set; } = null!;

    internal ModuleOptions Options { get; set; } = null!;

    internal int Inputs => Design.Circuit.Inputs.Count;

    internal int Outputs => Design.Circuit.Results.Count;

    private static NotSupportedException NoCore => new("The class has no stream core.");

    /// <summary>The annotated method itself.</summary>
    public abstract double[] Exact(params double[] x);

    public abstract double[] Evaluate(params double[] x);

    public abstract double[][] EvaluateBatch(double[][] x);

    public abstract int Encode(int input, double value);

    public abstract int[] EvaluateRaw(params int[] x);

    public abstract double Decode(int output, int count);

    /// <summary>The counts after stepping a Machine until it is done.</summary>
    public abstract int[] RunMachine(params int[] x);

    public virtual double[] Expected(params double[] x) => throw NoCore;

    public virtual double[] Simulate(double[] x, int length, ulong seed) => throw NoCore;

    /// <summary>The stream core's output bits on each clock, given each chain's bit and the random number.</summary>
    public virtual bool[][] RunStreamCore(bool[][] bitsByClock, int[] randoms) => throw NoCore;

    public virtual BitStream[] Transform(BitStream[] x, NumberSource source) => throw NoCore;

    public T Constant<T>(string name) => (T)Generated.GetField(name)!.GetRawConstantValue()!;

    /// <summary>Uniform random points of the domain.</summary>
    internal double[][] RandomPoints(int count, int seed)
    {
        var random = new Random(seed);
        return Arrays.Of(
            count,
            _ => Design.Circuit.Inputs.Select(port => ValueOf(port, port.Port.Draw(random.NextDouble()))).ToArray());
    }

    internal double[][] Corners() => Array.ConvertAll(Core.Numerics.Corners.Of(Inputs), corner =>
        Design.Circuit.Inputs.Zip(corner, (port, share) => port.Domain.At(share)).ToArray());

    private static double ValueOf(CircuitInput port, double share) =>
        port.Format is { } format ? format.CodeOf(port.Domain.At(share)) * format.Step : port.Domain.At(share);

    protected static T[] Flatten<T>(object result) => Arrays.Of(
        (result as ITuple)?.Length ?? 1,
        i => (result is ITuple tuple ? tuple[i]! : result) is var item && item is IConvertible number
            ? (T)number.ToType(typeof(T), null)
            : (T)item);
}
