using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Sampling;

/// <summary>
/// What a circuit is to compute: anything that can be sampled. It compares by value and decides nothing.
/// </summary>
public abstract record ReferenceFunction(int Inputs, int Outputs)
{
    /// <summary>For a fit to data, what the rows of each result span. Its stated errors are measured on them.</summary>
    public Interval[]? Spans { get; init; }

    /// <summary>Null if every part of the domain counts alike.</summary>
    public Spread? Spread { get; init; }

    /// <summary>A way to sample it, for one thread.</summary>
    public abstract FunctionEvaluator NewEvaluator(CancellationToken cancellation);
}

/// <summary>A method or a formula, which is interpreted and never run.</summary>
public sealed record ProgramFunction(Function Function) : ReferenceFunction(Function.InputCount, Function.OutputCount)
{
    public override FunctionEvaluator NewEvaluator(CancellationToken cancellation) =>
        new Interpreter(Function, cancellation).Evaluate;
}
