using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>
/// Orders static initialisers so that each sees what it would at run time. Only fields that depend on one another keep
/// their textual order, so moving the others, or their files, leaves the function unchanged.
/// </summary>
internal static class InitialiserOrder
{
    public static IEnumerable<Routine> Of(IReadOnlyList<StaticField> fields, Sources sources)
    {
        ILookup<Instance, StaticField> types = fields.ToLookup(field => field.Owner);
        IEnumerable<Instance> owners = Sort(
            [.. types.Select(type => type.Key)],
            owner => types[owner].SelectMany(field => Reached(field.Initialiser).Concat(Reached(field.Constructor)))
                .Select(field => field.Owner)
                .Where(other => !other.Equals(owner)),
            owner => Refusals.InitialiserCycle(types[owner].First().Use, types[owner].First().Symbol));
        return owners.SelectMany(owner => WithinType([.. types[owner]], sources));
    }

    private static IEnumerable<Routine> WithinType(StaticField[] fields, Sources sources)
    {
        Routine[] textual =
        [
            .. fields.Where(field => field.Initialiser is not null)
                .OrderBy(field => Position(field.Symbol.Initialiser()!, sources.Compilation))
                .Select(field => field.Initialiser!),
        ];
        Dictionary<int, int> rank = Enumerable.Range(0, textual.Length).ToDictionary(index => textual[index].Number);

        // An initialiser that reads a later field must run before it, and so read zero.
        ILookup<int, int> earlier = (
            from reader in Enumerable.Range(0, textual.Length)
            from field in Reached(textual[reader])
            where field.Initialiser is not null && rank.ContainsKey(field.Initialiser.Number)
            let read = rank[field.Initialiser!.Number]
            where read != reader
            select (First: Math.Min(reader, read), Second: Math.Max(reader, read)))
            .ToLookup(pair => pair.Second, pair => pair.First);
        List<int> byFirstUse = [.. rank.OrderBy(pair => pair.Key).Select(pair => pair.Value)];
        return Sort(byFirstUse, index => earlier[index], _ => Refusals.Broken())
            .Select(index => textual[index])
            .Concat(fields.Select(field => field.Constructor).OfType<Routine>().Take(1));
    }

    private static (int File, int Offset) Position(SyntaxNode node, Compilation compilation) =>
        (compilation.SyntaxTrees.TakeWhile(tree => tree != node.SyntaxTree).Count(), node.SpanStart);

    /// <summary>The fields that a routine or any of its callees uses.</summary>
    private static List<StaticField> Reached(Routine? start) =>
        [.. Routine.Reached(start).SelectMany(routine => routine.Fields)];

    /// <summary>Puts each item after those that it needs, and otherwise keeps their order.</summary>
    private static List<T> Sort<T>(List<T> items, Func<T, IEnumerable<T>> needs, Func<T, Exception> cycle)
    {
        List<(T Item, T[] Needs)> waiting = [.. items.Select(item => (item, needs(item).ToArray()))];
        List<T> sorted = [];
        HashSet<T> done = [];
        while (waiting.Count > 0)
        {
            int ready = waiting.FindIndex(entry => done.IsSupersetOf(entry.Needs));
            sorted.Add(ready >= 0 ? waiting[ready].Item : throw cycle(waiting[0].Item));
            done.Add(waiting[ready].Item);
            waiting.RemoveAt(ready);
        }

        return sorted;
    }
}
