using Microsoft.CodeAnalysis;

namespace SmurfGen.Reader.Tests;

public class SampleTests
{
    internal static readonly string[] Names =
    [
        "Arithmetic", "ControlFlow", "Calls", "Sequences", "Statics", "Structs", "Guards", "Order", "Copies",
#if !OLDEST_ROSLYN
        "Modern",
#endif
    ];

    private static readonly Dictionary<string, UserCode> Samples =
        Names.ToDictionary(name => name, name => new UserCode(UserCode.SampleText(name)));

    public static TheoryData<string, string> Methods()
    {
        TheoryData<string, string> methods = [];
        foreach ((string name, UserCode code) in Samples)
        {
            foreach (string method in code.Methods.Select(method => method.Name))
            {
                methods.Add(name, method);
            }
        }

        return methods;
    }

    [Fact]
    public void FollowsTheProjectsCheckedArithmetic()
    {
        Compilation plain = Samples["Arithmetic"].Compilation;
        var code = new UserCode(plain.WithOptions(plain.Options.WithOverflowChecks(true)));
        Assert.NotEqual(Samples["Arithmetic"].Function("Ints"), code.Function("Ints"));
        foreach (IMethodSymbol method in code.Methods)
        {
            code.AssertAgrees(method.Name, Points.All, mayAlwaysThrow: true);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AgreesWithTheCompiledMethod(string sample, string method) =>
        Samples[sample].AssertAgrees(method, Points.All);
}
