namespace SmurfGen.Tool.Common;

/// <summary>Ends a command with messages that name the cause and the cure.</summary>
public sealed class ToolException(params IReadOnlyList<Message> messages) : Exception(messages[0].Text)
{
    public ToolException(string text)
        : this(new Message(text))
    {
    }

    public IReadOnlyList<Message> Messages { get; } = messages;

    /// <summary>Does something for every item, and only then throws with all that went wrong.</summary>
    public static List<TResult> Collect<T, TResult>(IEnumerable<T> items, Func<T, TResult> each)
    {
        List<TResult> results = [];
        List<Message> errors = [];
        foreach (T item in items)
        {
            try
            {
                results.Add(each(item));
            }
            catch (ToolException exception)
            {
                errors.AddRange(exception.Messages);
            }
        }

        return errors.Count > 0 ? throw new ToolException([.. errors.Distinct()]) : results;
    }

    public static ToolException Usage(string text) => new(new Message(text) { IsUsage = true });
}
