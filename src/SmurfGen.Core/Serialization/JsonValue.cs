using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Serialization;

/// <summary>A parsed value. Asking it for what it is not throws, with its place and its path.</summary>
/// <param name="parent">The object or list that holds it.</param>
/// <param name="key">Its name or index there.</param>
/// <param name="line">The line on which it begins.</param>
/// <param name="column">The column.</param>
internal sealed class JsonValue(JsonValue? parent, object key, int line, int column)
{
    private const int LongestQuote = 40;

    private bool wasAskedFor = key is int || parent is null;

    /// <summary>A dictionary or list of values, a string, a double, a bool or null.</summary>
    public object? Content { get; set; }

    private string Path => parent is null ? ""
        : key is string name ? $"{parent.Path}{(parent.Path.Length > 0 ? "." : "")}{Inert(name)}"
        : $"{parent.Path}[{key}]";

    private string Shown => Content switch
    {
        string text => $"\"{Inert(text)}\"",
        double number => NumberText.Exact(number),
        bool truth => truth ? "true" : "false",
        List<JsonValue> => "a list",
        null => "null",
        _ => "an object",
    };

    public JsonValue this[string name] => Find(name) ?? throw Fault($"has no \"{name}\"");

    public JsonValue? Find(string name)
    {
        if (!As<Dictionary<string, JsonValue>>("an object").TryGetValue(name, out JsonValue? member))
        {
            return null;
        }

        member.wasAskedFor = true;
        return member;
    }

    public EquatableArray<T> Items<T>(int least, int most, Func<JsonValue, int, T> read)
    {
        List<JsonValue> items = As<List<JsonValue>>("a list");
        return items.Count >= least && items.Count <= most
            ? [.. items.Select(read)]
            : throw Fault($"has {Words.Count(items.Count, "item")}, but must have {Span(least, most)}");
    }

    public EquatableArray<T> Items<T>(int count, Func<JsonValue, int, T> read) => Items(count, count, read);

    public int Whole(int min, int max) => Content is double number && number >= min && number <= max && number % 1 == 0
        ? (int)number
        : throw IsNot(min == max ? Span(min, max) : $"a whole number from {Span(min, max)}");

    public double Number(double min, double max) => Content is double number && number >= min && number <= max
        ? number
        : throw IsNot($"a number from {Span(min, max)}");

    public bool Truth() => As<bool>("true or false");

    public string Text() => As<string>("text");

    public T OneOf<T>(IReadOnlyList<T> choices, Func<T, string> nameOf) =>
        choices.Where(choice => nameOf(choice) == Content as string).ToArray() is [var chosen]
            ? chosen
            : throw IsNot(string.Join(" or ", choices.Select(choice => $"\"{nameOf(choice)}\"")));

    /// <summary>Throws for a member at any depth that nothing has asked for, since it would mean nothing.</summary>
    public void RefuseTheUnread()
    {
        if (!wasAskedFor)
        {
            throw Fault("does not belong here");
        }

        IEnumerable<JsonValue>? inner =
            (Content as Dictionary<string, JsonValue>)?.Values ?? Content as IEnumerable<JsonValue>;
        foreach (JsonValue value in inner ?? [])
        {
            value.RefuseTheUnread();
        }
    }

    public DesignFileException IsNot(string wanted) => Fault($"is {Shown}, but must be {wanted}");

    public DesignFileException Fault(string predicate) => new(line, column, Sentence(predicate));

    public DesignFileException Fault(string predicate, string cure) => new(line, column, Sentence(predicate), cure);

    private static string Span(double min, double max) =>
        min == max ? NumberText.Exact(min) : $"{NumberText.Exact(min)} to {NumberText.Exact(max)}";

    private static string Inert(string text) =>
        JsonText.Escape(text.Length > LongestQuote ? text.Substring(0, LongestQuote) + "..." : text);

    private string Sentence(string predicate) => $"{(parent is null ? "The file" : $"'{Path}'")} {predicate}";

    private T As<T>(string wanted) => Content is T content ? content : throw IsNot(wanted);
}
