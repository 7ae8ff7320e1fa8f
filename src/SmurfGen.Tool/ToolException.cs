namespace SmurfGen.Tool;

/// <summary>Ends a command with messages that name the cause and the cure.</summary>
public sealed class ToolException(params IReadOnlyList<Message> messages) : Exception(messages[0].Text)
{
    public ToolException(string text)
        : this(new Message(text))
    {
    }

    public IReadOnlyList<Message> Messages { get; } = messages;

    public static ToolException Usage(string text) => new(new Message(text) { IsUsage = true });
}
