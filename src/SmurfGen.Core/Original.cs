using SmurfGen.Core.Functions;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core;

/// <summary>
/// What a circuit is to compute: anything that can be sampled. It compares by value and decides nothing.
/// </summary>
public abstract record Original(int Inputs, int Outputs)
{
    /// <summary>For a fit to data, what the rows of each result span. Its stated errors are measured on them.</summary>
    public Interval[]? Spans { get; init; }

    /// <summary>Null if every part of the domain counts alike.</summary>
    public Spread? Spread { get; init; }

    /// <summary>A way to sample it, for one thread.</summary>
    public abstract Evaluator NewEvaluator(CancellationToken cancellation);
}

/// <summary>A method or a formula, which is interpreted and never run.</summary>
public sealed record FunctionOriginal(Function Function) : Original(Function.InputCount, Function.OutputCount)
{
    public override Evaluator NewEvaluator(CancellationToken cancellation) =>
        new Interpreter(Function, cancellation).Evaluate;
}
