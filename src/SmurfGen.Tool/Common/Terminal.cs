using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Common;

/// <summary>Results go to standard output, as text or as one JSON document; all else goes to standard error.</summary>
public sealed class Terminal(TextWriter output, TextWriter error, bool json = false, bool quiet = false)
{
    private const int ExcerptContext = 70;

    private static readonly JsonSerializerOptions Format = new(JsonSerializerOptions.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly List<Message> messages = [];

    public static JsonNode? ToJson(object? value) => JsonSerializer.SerializeToNode(value, Format);

    public void Progress(string step)
    {
        if (!quiet)
        {
            error.WriteLine($"{step}...");
        }
    }

    public void Line(string text = "")
    {
        if (!json)
        {
            output.WriteLine(text);
        }
    }

    public void Warn(string text) => Report(new Message(text) { IsWarning = true });

    /// <summary>Prints in the form that editors and build logs link: file(line,column): error code: text.</summary>
    public void Report(Message message)
    {
        messages.Add(message);
        string place = message.File is not null ? $"{message.File}({message.Line},{message.Column})"
            : message.Column is not null ? $"formula(1,{message.Column})"
            : "smurfgen";
        error.WriteLine($"{place}: {$"{message.Severity} {message.Code}".Trim()}: {message.Text}");
        if (message is { Excerpt: { } line, Column: { } column })
        {
            int start = Math.Max(0, column - 1 - ExcerptContext);
            string shown = line[start..Math.Min(line.Length, column + ExcerptContext)];
            error.WriteLine($"  {Regex.Replace(shown, @"\p{Cc}", " ")}");
            error.WriteLine($"  {new string(' ', column - 1 - start)}^");
        }
    }

    /// <summary>Ends a command. The document has the same fields after a failure, so scripts need one reader.</summary>
    public void Finish(IEnumerable<JsonNode> circuits, IEnumerable<WrittenFile> files)
    {
        foreach (WrittenFile file in files)
        {
            Line($"{(file.Changed ? "Wrote" : "Unchanged:")} {file.Path}");
        }

        if (json)
        {
            var diagnostics =
                messages.Select(m => new { m.Severity, m.Code, Message = m.Text, m.File, m.Line, m.Column });
            output.WriteLine(JsonSerializer.Serialize(new { circuits, files, diagnostics }, Format));
        }
    }
}
