using System.Globalization;
using System.Text;

namespace SmurfGen.Core.Serialization;

/// <summary>
/// Parses strict JSON, keeping the place of every value. This runs inside the compiler, where no JSON library is sure
/// to load: System.Text.Json would bring assemblies that Visual Studio and each SDK bind to versions of their own, and
/// Newtonsoft.Json takes much that is not JSON. Both read numbers with the runtime's parser; see
/// <see cref="Decimals"/>.
/// </summary>
internal sealed class JsonParser
{
    // A design nests five deep. The rest lets a later version's file get as far as its version number.
    private const int DeepestNesting = 32;

    // Over twice as many as the largest design has.
    private const int MostValues = 200_000;

    private const char End = '\0';

    private readonly string text;
    private int at;
    private int line = 1;
    private int lineStart;
    private int values;

    private JsonParser(string text) =>
        (this.text, at, lineStart) = text is ['\uFEFF', ..] ? (text, 1, 1) : (text, 0, 0);

    private char Next => at < text.Length ? text[at] : End;

    private int Column => at - lineStart + 1;

    public static JsonValue Parse(string text)
    {
        var parser = new JsonParser(text);
        JsonValue root = parser.Value(null, "", 0);
        parser.SkipSpace();
        return parser.at == text.Length ? root : throw parser.Expected("the end of the file");
    }

    private JsonValue Value(JsonValue? parent, object key, int depth)
    {
        SkipSpace();
        if (depth > DeepestNesting || ++values > MostValues)
        {
            throw Fault($"The file {(values > MostValues ? "has more values" : "nests deeper")} than any design");
        }

        var value = new JsonValue(parent, key, line, Column);
        value.Content = Next switch
        {
            '{' => Members(value, depth),
            '[' => Items(value, depth),
            '"' => Text(),
            '-' or (>= '0' and <= '9') => Number(),
            _ when Takes("true") => true,
            _ when Takes("false") => false,
            _ when Takes("null") => null,
            _ => throw Expected("a value"),
        };
        return value;
    }

    private Dictionary<string, JsonValue> Members(JsonValue owner, int depth)
    {
        var members = new Dictionary<string, JsonValue>();
        Sequence("}", () =>
        {
            SkipSpace();
            string name = Next == '"' ? Text() : throw Expected("a name in double quotes");
            SkipSpace();
            JsonValue member = Takes(":") ? Value(owner, name, depth + 1) : throw Expected("':'");
            members[name] = members.ContainsKey(name) ? throw member.Fault("is there twice") : member;
        });
        return members;
    }

    private List<JsonValue> Items(JsonValue owner, int depth)
    {
        var items = new List<JsonValue>();
        Sequence("]", () => items.Add(Value(owner, items.Count, depth + 1)));
        return items;
    }

    private void Sequence(string close, Action element)
    {
        at++;
        SkipSpace();
        for (bool first = true; !Takes(close); first = false)
        {
            if (!first && !Takes(","))
            {
                throw Expected($"',' or '{close}'");
            }

            element();
            SkipSpace();
        }
    }

    private string Text()
    {
        var result = new StringBuilder();
        for (at++; !Takes("\"");)
        {
            result.Append(
                Next < ' ' ? throw Expected("the text's closing quote") : Takes("\\") ? Escape() : text[at++]);
        }

        return result.ToString();
    }

    private char Escape()
    {
        if ("\"\\/bfnrt".IndexOf(Next) is >= 0 and var known)
        {
            at++;
            return "\"\\/\b\f\n\r\t"[known];
        }

        int code = Takes("u") ? 0 : throw Expected("an escape such as \\n");
        for (int digit = 0; digit < 4; digit++)
        {
            code = (16 * code) + (Uri.IsHexDigit(Next) ? Uri.FromHex(text[at++]) : throw Expected("a hex digit"));
        }

        return (char)code;
    }

    private double Number()
    {
        int start = at;
        bool negative = Takes("-");
        string whole = Takes("0") ? "0" : Digits();
        string fraction = Takes(".") ? Digits() : "";
        string exponent = Takes("e") || Takes("E") ? (Takes("+") || !Takes("-") ? "" : "-") + Digits() : "0";
        double? size = short.TryParse(exponent, NumberStyles.Integer, CultureInfo.InvariantCulture, out short power)
            ? Decimals.Nearest(whole + fraction, power - fraction.Length)
            : null;
        if (size is null)
        {
            at = start;
        }

        return size is not { } found ? throw Fault("This number is too long or out of range")
            : negative && found > 0 ? -found
            : found;
    }

    private string Digits()
    {
        int start = at;
        while (Next is >= '0' and <= '9')
        {
            at++;
        }

        return at > start ? text.Substring(start, at - start) : throw Expected("a digit");
    }

    private bool Takes(string word)
    {
        bool found = text.AsSpan(at).StartsWith(word.AsSpan());
        if (found)
        {
            at += word.Length;
        }

        return found;
    }

    private void SkipSpace()
    {
        while (Next is ' ' or '\t' or '\r' or '\n')
        {
            if (text[at++] == '\n' || (text[at - 1] == '\r' && Next != '\n'))
            {
                line++;
                lineStart = at;
            }
        }
    }

    private DesignFileException Expected(string what) => Fault(
        text.Length == 0 ? "The file is empty"
        : EndsWithin("true") || EndsWithin("false") ? $"The file is cut short: it ends where {what} should be"
        : Next == '<' && at == lineStart && at > 0 ? "The file has an unresolved merge conflict"
        : $"This is not JSON: '{JsonText.Escape($"{Next}")}' is where {what} should be");

    private bool EndsWithin(string word) => word.AsSpan().StartsWith(text.AsSpan(at));

    private DesignFileException Fault(string cause) => new(line, Column, cause);
}
