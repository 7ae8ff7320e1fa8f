using System.Runtime.ExceptionServices;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Reading.Translation;
using SmurfGen.Generator.Signatures;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading;

/// <summary>Lowers a static method, and everything that it uses, to a <see cref="Function"/>.</summary>
internal static class MethodReader
{
    private const int LargeStack = 64 * 1024 * 1024;

    /// <param name="method">The method.</param>
    /// <param name="compilation">Its project.</param>
    /// <param name="ports">Its inputs' ports, if all are known.</param>
    /// <param name="cancellation">Stops it.</param>
    public static MethodReading Read(
        IMethodSymbol method, Compilation compilation, IReadOnlyList<InputPort> ports, CancellationToken cancellation)
    {
        try
        {
            return Read(method, ports, new Sources(compilation, onLargeStack: false, cancellation));
        }
        catch (InsufficientExecutionStackException)
        {
            return OnLargeStack(() => Read(method, ports, new Sources(compilation, onLargeStack: true, cancellation)));
        }
    }

    private static MethodReading Read(IMethodSymbol method, IReadOnlyList<InputPort> ports, Sources sources)
    {
        // Whatever else is wrong inside a circuit's class, the user can mend only the use of it.
        MethodReading reading = Lower(method, ports, sources);
        return sources.CircuitUse is { } use
            ? new MethodReading(null, new Refusal(use, Refusals.Generated), sources.GeneratedUse)
            : reading;
    }

    private static MethodReading Lower(IMethodSymbol method, IReadOnlyList<InputPort> ports, Sources sources)
    {
        Refusal? refusal;
        try
        {
            var program = new ProgramBuilder(sources);
            Function function = program.Build(method);
            EquatableArray<EnumGap> gaps =
                EnumGaps.Throwing(function, Parameter.Inputs(program.Parameters), ports, sources.Cancellation);
            if (gaps.Count > 0)
            {
                program = new ProgramBuilder(sources) { ClosedGaps = gaps };
                function = program.Build(method);
            }

            return sources.DoubtsAreErrors()
                ? new MethodReading(null, null, sources.GeneratedUse)
                : new MethodReading(function, null, sources.GeneratedUse)
                {
                    Doubts = program.Statics.Doubts,
                    Sites = program.Sites,
                };
        }
        catch (RefusalException exception)
        {
            refusal = exception.Refusal;
        }
        catch (InsufficientExecutionStackException) when (sources.OnLargeStack)
        {
            return new MethodReading(null, new Refusal(method.Locations[0], Refusals.TooDeep), sources.GeneratedUse);
        }
        catch (Exception exception)
            when (exception is not (OperationCanceledException or InsufficientExecutionStackException))
        {
            // Half-typed code gives Roslyn's operations shapes that valid code never has.
            refusal = new Refusal(method.Locations[0], Refusals.Unexpected(exception));
        }

        return new MethodReading(null, refusal is null || sources.HasErrors() ? null : refusal, sources.GeneratedUse);
    }

    // Both Roslyn's binder and the lowering recurse over expressions, and a compiler thread may have only 1 MB.
    private static MethodReading OnLargeStack(Func<MethodReading> read)
    {
        MethodReading? reading = null;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    reading = read();
                }
                catch (Exception exception)
                {
                    failure = ExceptionDispatchInfo.Capture(exception);
                }
            },
            LargeStack);
        thread.Start();
        thread.Join();
        failure?.Throw();
        return reading!;
    }
}
