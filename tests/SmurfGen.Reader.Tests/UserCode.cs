using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Reading;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Reader.Tests;

/// <summary>A user's project, which can be both read and really compiled.</summary>
internal sealed class UserCode
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Collections.Immutable;
        global using System.Diagnostics;
        global using System.Linq;
        global using System.Numerics;
        global using System.Runtime.CompilerServices;
        global using System.Runtime.InteropServices;
        global using MathNet.Numerics;
        """;

    private static readonly CSharpParseOptions Language =
        new(LanguageVersion.Preview, preprocessorSymbols: ["DEFINED"]);

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "User",
        [Parse(Usings, "Usings.cs")],
        [
            .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "refs"), "*.dll")
                .Select(file => MetadataReference.CreateFromFile(file)),
            MetadataReference.CreateFromFile(typeof(MathNet.Numerics.Trig).Assembly.Location),
        ],
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

    private readonly Lazy<Assembly> assembly;

    public UserCode(params string[] files)
        : this(Empty.AddSyntaxTrees(files.Select((text, index) => Parse(text, $"File{index}.cs")).ToArray()))
    {
    }

    public UserCode(Compilation compilation)
    {
        Compilation = compilation;
        assembly = new Lazy<Assembly>(Load);
    }

    public Compilation Compilation { get; }

    public IEnumerable<Diagnostic> Errors =>
        Compilation.GetDiagnostics().Where(d => d.Severity == DiagnosticSeverity.Error);

    /// <summary>The public static methods of class C, which all have a signature that could be annotated.</summary>
    public IEnumerable<IMethodSymbol> Methods => Compilation.Assembly.GetTypeByMetadataName("C")?.GetMembers()
        .OfType<IMethodSymbol>()
        .Where(method =>
            method is { IsStatic: true, DeclaredAccessibility: Accessibility.Public, MethodKind: MethodKind.Ordinary })
        ?? [];

    public static SyntaxTree Parse(string text, string path) => CSharpSyntaxTree.ParseText(text, Language, path);

    /// <summary>A class C with these members.</summary>
    public static UserCode Class(string members) => new($"public static partial class C {{ {members} }}");

    /// <summary>A method C.F(double x) with this body, beside other members.</summary>
    public static UserCode Method(string body, string members = "") =>
        Class($"public static double F(double x) {{ {body} }}\n{members}");

    public static string SampleText(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Samples", $"{name}.cs"));

    public static string TextAt(Location location) => location.SourceTree!.GetText().ToString(location.SourceSpan);

    public MethodReading Read(string name = "F") =>
        MethodReader.Read(Methods.First(method => method.Name == name), Compilation, [], CancellationToken.None);

    public Function Function(string name = "F")
    {
        MethodReading reading = Read(name);
        if (reading.Function is null)
        {
            Assert.Fail(
                $"{reading.Refusal?.Reason} {reading.Refusal?.Location.GetLineSpan()} {string.Join("\n", Errors)}");
        }

        return reading.Function;
    }

    /// <summary>Why F, which must compile, is refused.</summary>
    public Refusal Refusal()
    {
        Assert.Empty(Errors);
        MethodReading reading = Read();
        Assert.Null(reading.Function);
        Assert.NotNull(reading.Refusal);
        return reading.Refusal;
    }

    /// <summary>Runs a really compiled static method of class C.</summary>
    public object? Call(string name, params object[] arguments) => assembly.Value.GetType("C")!
        .GetMethod(name, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)!.Invoke(null, arguments);

    public double Interpret(double x)
    {
        double[] result = new double[1];
        new Interpreter(Function(), CancellationToken.None).Evaluate([x], result);
        return result[0];
    }

    /// <summary>
    /// Asserts that the interpreter gives the compiled method's very bits, and fails just where that throws.
    /// </summary>
    public void AssertAgrees(
        string name, IEnumerable<double[]> points, bool mayAlwaysThrow = false, bool mayBeUncertain = false)
    {
        MethodInfo compiled = assembly.Value.GetType("C")!.GetMethod(name)!;
        Function function = Function(name);
        var interpreter = new Interpreter(function, CancellationToken.None);
        int returned = 0;
        foreach (double[] inputs in points.Select(point => point[..function.InputCount]))
        {
            string expected = Run(compiled, inputs);
            string actual = Run(interpreter, function, inputs, out string? failure);
            Assert.True(
                expected == actual || (mayBeUncertain && failure == Failures.UncertainCopy),
                $"{name}({string.Join(", ", inputs)}) is {expected}, not {actual}. {failure}");
            Assert.NotEqual(Failures.Invalid, failure);
            returned += failure is null or Failures.UncertainCopy ? 1 : 0;
        }

        Assert.True(returned > 0 || mayAlwaysThrow, $"{name} throws everywhere, so nothing was compared.");
    }

    /// <summary>
    /// Whether a trace on −4 to 4 gives the compiled method's results wherever that has any; null if there is no trace.
    /// </summary>
    public bool? TraceAgrees(string name)
    {
        MethodInfo compiled = assembly.Value.GetType("C")!.GetMethod(name)!;
        Function function = Function(name);
        try
        {
            Trace trace =
                Tracer.Run(function, Arrays.Of(function.InputCount, _ => new ScaledInput(new(-4, 4))), default);
            var region = new Region(trace.Results, trace.Inputs);
            return Points.Ordinary.Select(point => point[..function.InputCount]).All(inputs =>
                Run(compiled, inputs) is var expected
                    && (expected is "an exception" || expected.Split(' ').Select(double.Parse)
                    .Zip(
                        region.AllAt(inputs),
                        (a, b) => !double.IsFinite(a) || Math.Abs(a - b) <= 1e-12 * (1 + Math.Abs(a)))
                    .All(same => same)));
        }
        catch (Obstacle)
        {
            return null;
        }
    }

    private static string Run(MethodInfo method, double[] inputs)
    {
        object[] arguments =
            [.. method.GetParameters().Zip(inputs, (p, x) =>
                p.ParameterType.Name.StartsWith("Single", StringComparison.Ordinal) ? (float)x : (object)x)];
        try
        {
            object result = method.Invoke(null, arguments)!;
            object?[] outputs = result is ITuple tuple
                ? [.. Enumerable.Range(0, tuple.Length).Select(i => tuple[i])]
                : [result];
            return string.Join(" ", outputs.Select(output => output is float single ? single : (double)output!));
        }
        catch (TargetInvocationException)
        {
            return "an exception";
        }
    }

    private static string Run(Interpreter interpreter, Function function, double[] inputs, out string? failure)
    {
        failure = null;
        try
        {
            double[] outputs = new double[function.OutputCount];
            interpreter.Evaluate(inputs, outputs);
            return string.Join(" ", outputs);
        }
        catch (EvaluationException exception)
        {
            failure = exception.Message;
            return "an exception";
        }
    }

    private Assembly Load()
    {
        using var image = new MemoryStream();
        if (!Compilation.Emit(image).Success)
        {
            Assert.Fail(string.Join("\n", Errors));
        }

        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image);
    }
}
