using System.Reflection;

namespace SmurfGen.Tests.Generating;

/// <summary>The generated member that compares the compiled method with the values that it had at build time.</summary>
public class MethodCheckTests
{
    private const string Approx = "[SmurfApprox(StreamLength = 16)]";
    private const string Check = "CheckAgainstMethod";
    private const string Square = "static double F(double x) => x * x;";

    [Theory]
    [InlineData("double F(double x) => x * T[0]", "F(")]
    [InlineData("double F([SmurfRange(1e9, 1e9 + 1)] double x) => x + T[0]", "F(")]
    [InlineData("float F(in float x, [SmurfRange(-3, 3)] double y) => MathF.Exp(x) * (float)T[0] + (float)y", "F(")]
    [InlineData("(double A, float B) F(double x) => (x, (float)(x > 0.8 ? x * T[0] : x))", "Item2")]
    [InlineData("double F(double x) => T[0] > 1 ? double.NaN : 0", "NaN")]
    public void PassesUntilReflectionChangesWhatTheMethodReads(string method, string message)
    {
        Assembly program = Load(UserProject.Class($"static readonly double[] T = [1]; {Approx} static {method};"));
        MethodInfo check = program.GetType("C+FSmurf")!.GetMethod(Check)!;
        check.Invoke(null, []);

        FieldInfo table = program.GetType("C")!.GetField("T", BindingFlags.NonPublic | BindingFlags.Static)!;
        ((double[])table.GetValue(null)!)[0] = 1.001;
        Exception? thrown = Assert.Throws<TargetInvocationException>(() => check.Invoke(null, [])).InnerException;
        Assert.Contains(message, Assert.IsType<InvalidOperationException>(thrown).Message);
    }

    [Theory]
    [InlineData($"{Approx} {Square} partial class FSmurf {{ public const int {Check} = 1; }}", $"{Check}_")]
    [InlineData(
        $"{Approx} {Square} static int {Check}() => 1; partial class FSmurf {{ public static int N => {Check}(); }}",
        $"{Check}_")]
    [InlineData($"[SmurfApprox(StreamLength = 16, Name = \"{Check}\")] {Square}", $"{Check}_")]
    [InlineData($"{Approx} {Square} partial class FSmurf {{ public static void Test() => {Check}(); }}", Check)]
    [InlineData($"{Approx} static double F(double {Check}) => {Check};", Check)]
    [InlineData($"{Approx} static double Evaluate(double samples) => samples;", Check)]
    [InlineData($"{Approx} static double {Check}(double x) => x;", Check)]
    [InlineData($"{Approx} static double F(in double x) => x; static double F(double x) => 7;", Check)]
    [InlineData($"{Approx} static double @class(ref readonly double x) => x;", Check)]
    [InlineData($"[Obsolete(\"Old.\", DiagnosticId = \"OLD1\")] {Approx} {Square}", Check)]
    [InlineData($"[System.Diagnostics.CodeAnalysis.Experimental(\"NEW1\")] {Approx} {Square}", Check)]
    [InlineData($"partial struct Box<x0> {{ {Approx} {Square} }}", Check)]
    [InlineData($"[Obsolete(\"Gone.\", true)] {Approx} {Square}", null)]
    [InlineData($"[System.Runtime.InteropServices.UnmanagedCallersOnly] {Approx} {Square}", null)]
    [InlineData($"partial interface I {{ {Approx} virtual {Square} }}", null)]
    [InlineData($"partial class Box<Machine> {{ {Approx} {Square} }}", null)]
    public void StepsAsideForTheUsersCode(string members, string? name)
    {
        Type circuit =
            Load(UserProject.Class(members)).GetTypes().Single(type => type.GetField("MaxError") is not null);
        if (circuit.IsGenericType)
        {
            circuit = circuit.MakeGenericType(typeof(int));
        }

        MethodInfo? check = circuit.GetMethods().SingleOrDefault(method => method.Name.TrimEnd('_') == Check);
        Assert.Equal(name, check?.Name);
        check?.Invoke(null, []);
    }

    private static Assembly Load(string source)
    {
        var project = new UserProject(source);
        Assert.Empty(project.Analyze().Concat(project.Complaints()));
        return project.Load();
    }
}
