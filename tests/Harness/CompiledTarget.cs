using SmurfGen.Core;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Testing;

/// <summary>A really compiled function of one result, for calling the compiler without the generator.</summary>
internal sealed record CompiledTarget(int Count, Func<double[], double> Function) : Core.Target(Count, 1)
{
    /// <summary>Settings with every input on [0, 1] and all else unset.</summary>
    public Settings Open => new([.. Arrays.Of(Count, _ => new InputSettings())]);

    public Outcome Compile(Settings settings, CancellationToken cancellation = default) =>
        DesignCompiler.Compile(this, settings, cancellation);

    public override Evaluator NewEvaluator(CancellationToken cancellation)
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
