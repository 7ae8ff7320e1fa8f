// Hosts the packed generator and analyzer in the oldest Roslyn that we support.
// Arguments: the unpacked package, a source file, and a folder for what is generated.
using System;
using System.Collections.Immutable;
using System.IO;
using System.Linq;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

Assembly ours = Assembly.LoadFrom(Path.Combine(args[0], "analyzers/dotnet/cs/SmurfGen.Generator.dll"));
var generator = (IIncrementalGenerator)ours.CreateInstance("SmurfGen.Generator.SmurfGenerator");
var analyzer = (DiagnosticAnalyzer)ours.CreateInstance("SmurfGen.Generator.SmurfAnalyzer");
var source = CSharpCompilation.Create(
    "User",
    [CSharpSyntaxTree.ParseText(File.ReadAllText(args[1]))],
    Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System*.dll")
        .Where(file => !file.Contains("Native"))
        .Append(Path.Combine(args[0], "lib/net8.0/SmurfGen.dll"))
        .Select(file => MetadataReference.CreateFromFile(file)),
    new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));

GeneratorDriver driver =
    CSharpGeneratorDriver.Create(generator).RunGeneratorsAndUpdateCompilation(source, out Compilation output, out _);
foreach (GeneratedSourceResult file in driver.GetRunResult().Results[0].GeneratedSources)
{
    File.WriteAllText(Path.Combine(args[2], file.HintName), file.SourceText.ToString());
}

Diagnostic[] found =
    [.. (await output.WithAnalyzers(ImmutableArray.Create(analyzer)).GetAllDiagnosticsAsync()).Where(d =>
        d.Id != "CS1701")];
Console.WriteLine(string.Join("\n", found.AsEnumerable()));
return found.Length;
