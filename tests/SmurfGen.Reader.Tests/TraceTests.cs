namespace SmurfGen.Reader.Tests;

/// <summary>Traces of every sample against the really compiled method.</summary>
public class TraceTests
{
    [Fact]
    public void TheSamplesAreTracedRightly()
    {
        (string Name, bool? Agrees)[] all =
        [
            .. from sample in SampleTests.Names
               let code = new UserCode(UserCode.SampleText(sample))
               from method in code.Methods
               select ($"{sample}.{method.Name}", code.TraceAgrees(method.Name)),
        ];
        // A double cannot hold the first one's whole numbers. In the others an input decides a length or a delegate.
        Assert.Equal(
            ["Arithmetic.WideToReal"], all.Where(result => result.Agrees == false).Select(result => result.Name));
        Assert.Equal(
            ["Calls.LoopCaptures", "Sequences.Ranges", "Sequences.Queries", "Sequences.Length", "Copies.Casts"],
            all.Where(result => result.Agrees is null).Select(result => result.Name));
    }

    [Theory]
    [MemberData(nameof(FuzzTests.Seeds), MemberType = typeof(FuzzTests))]
    public void RandomBranchesAreJoinedRightly(int seed)
    {
        var writer = new RandomBranches(new Random(seed));
        string[] methods = [.. Enumerable.Range(0, 40).Select(index => writer.Method($"F{index}"))];
        UserCode code = UserCode.Class(string.Concat(methods));
        Assert.All(methods, (text, index) => Assert.True(code.TraceAgrees($"F{index}"), text));
    }
}
