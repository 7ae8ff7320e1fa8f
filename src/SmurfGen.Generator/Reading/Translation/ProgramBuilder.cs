using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Signatures;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Lowers routines one after another as they are found, and links them into a function.</summary>
internal sealed class ProgramBuilder
{
    private const int MaxRoutines = 5_000;
    private const int MaxInstructions = 2_000_000;

    private readonly List<Routine> routines = [];
    private readonly Dictionary<Instance, Routine> known = [];
    private readonly List<long> data = [0];
    private readonly List<string> texts = [];

    public ProgramBuilder(Sources sources)
    {
        Sources = sources;
        Storages = new Storages(sources);
        Statics = new StaticFields(this);
    }

    public Sources Sources { get; }

    public Storages Storages { get; }

    public StaticFields Statics { get; }

    /// <summary>The method's parameters, for the entry to make from the function's inputs.</summary>
    public EquatableArray<Parameter> Parameters { get; private set; }

    /// <summary>The numbers that the entry turns into members of their enums.</summary>
    public EquatableArray<EnumGap> ClosedGaps { get; init; }

    /// <summary>The code that each instruction of the function came from.</summary>
    public IReadOnlyList<SyntaxNode?> Sites => [.. routines.SelectMany(routine => routine.Code.Sites)];

    public Function Build(IMethodSymbol method)
    {
        Parameters = Signature.Parameters(method);
        Instance entry = Instance.Of(method, null, Sources.Compilation);
        SyntaxNode declaration = Sources.Declaration(entry.Definition) ?? throw Refusals.Broken();
        routines.Add(new Routine(0, entry, null, declaration));
        int[] starts = LowerAll();
        Statics.DoubtClosures();
        return new Function(
            Parameters.Sum(parameter => parameter.Length),
            Storages.Of(method.ReturnType, declaration).Size + Signature.OutsOf(method).Count,
            [.. routines.SelectMany(routine => routine.Code.Link(starts[routine.Number], starts))],
            [.. data],
            [.. InitialiserOrder.Of(Statics.All, Sources).Select(routine => starts[routine.Number])],
            [.. texts]);
    }

    /// <summary>The routine for an instance, queued for lowering if it is new.</summary>
    public Routine Require(Instance instance, Body? enclosing, SyntaxNode use)
    {
        if (routines.Count > MaxRoutines || instance.IsHuge)
        {
            throw Refusals.TooLarge(use);
        }

        if (!known.TryGetValue(instance, out Routine? routine))
        {
            routine = new Routine(routines.Count, instance, enclosing, use);
            known[instance] = routine;
            routines.Add(routine);
        }

        return routine;
    }

    /// <summary>Adds to the memory that the function starts with, and returns the address.</summary>
    public int AddData(IEnumerable<long> bits)
    {
        int address = data.Count;
        data.AddRange(bits);
        return address;
    }

    public int Text(string text)
    {
        if (!texts.Contains(text))
        {
            texts.Add(text);
        }

        return texts.IndexOf(text);
    }

    private int[] LowerAll()
    {
        List<int> starts = [];
        for (int next = 0; starts.Count < routines.Count;)
        {
            Sources.Cancellation.ThrowIfCancellationRequested();
            Routine routine = routines[starts.Count];
            RoutineBodies.Lower(this, routine);
            starts.Add(next);
            next += routine.Code.Count;
            if (next + data.Count > MaxInstructions)
            {
                throw Refusals.TooLarge(routine.Use);
            }
        }

        return [.. starts];
    }
}
