using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace SmurfGen.Testing;

/// <summary>One of a project's additional files.</summary>
internal sealed class DesignText(string path, string text) : AdditionalText
{
    private readonly SourceText source = SourceText.From(text);

    public override string Path => path;

    public override SourceText GetText(CancellationToken cancellationToken = default) => source;
}
