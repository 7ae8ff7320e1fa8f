using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Verification;

namespace SmurfGen.Generator.Fitting;

/// <summary>Everything that a fit depends on. Only a method with a saved design may lack a function.</summary>
public sealed record FitRequest(Function? Function, Settings Settings)
{
    /// <summary>The design to take in place of a search.</summary>
    public Design? Saved { get; init; }

    public ReferenceFunction? Reference => Function is null ? null : new ProgramFunction(Function);
}

/// <summary>
/// Outcomes by value, for the whole process. Roslyn's own cache compares by position and is the generator's alone;
/// this one survives moving a method, and lets the analyzer explain a fit without repeating it.
/// </summary>
internal static class FitCache
{
    // Entries not asked for within two generations are dropped, which bounds a long editing session.
    private const int GenerationSize = 2048;

    private static readonly object Gate = new();
    private static Dictionary<FitRequest, Entry> young = [];
    private static Dictionary<FitRequest, Entry> old = [];

    public static Outcome Get(FitRequest request, CancellationToken cancellation) =>
        Get(
            request,
            () => request.Saved is { } saved
                ? DesignCheck.Adopt(saved, request.Reference, request.Settings, cancellation)
                : DesignCompiler.Compile(request.Reference!, request.Settings, cancellation),
            cancellation);

    /// <summary>A crash is not kept, since its cause may pass, as a shortage of memory does.</summary>
    public static Outcome Get(FitRequest request, Func<Outcome> fit, CancellationToken cancellation)
    {
        Entry entry = EntryFor(request);
        while (!Monitor.TryEnter(entry, 20))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            return entry.Outcome ??= fit();
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return Outcome.Failure(new Problem(ProblemKind.Crashed, $"{Describe(exception).TrimEnd('.')}", $""));
        }
        finally
        {
            Monitor.Exit(entry);
        }
    }

    public static string Describe(Exception exception) => $"{exception.GetType().Name}: {exception.Message}";

    private static Entry EntryFor(FitRequest request)
    {
        lock (Gate)
        {
            if (!young.TryGetValue(request, out Entry? entry))
            {
                entry = old.TryGetValue(request, out Entry? kept) ? kept : new Entry();
                if (young.Count == GenerationSize)
                {
                    old = young;
                    young = [];
                }

                young[request] = entry;
            }

            return entry;
        }
    }

    private sealed class Entry
    {
        public Outcome? Outcome { get; set; }
    }
}
