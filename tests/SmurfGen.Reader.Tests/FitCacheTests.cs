using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Generator.Fitting;

namespace SmurfGen.Reader.Tests;

public class FitCacheTests
{
    [Fact]
    public void KeepsAnOutcomeButNotACrash()
    {
        var request = new FitRequest(UserCode.Method("return x * 1234.5;").Function(), new Settings([]));
        var fitted = Outcome.Failure();
        Outcome Get(Func<Outcome> fit) => FitCache.Get(request, fit, CancellationToken.None);

        Assert.Equal(ProblemKind.Crashed, Get(() => throw new InsufficientMemoryException()).Problems[0].Kind);
        Assert.Same(fitted, Get(() => fitted));
        Assert.Same(fitted, Get(() => Outcome.Failure()));
    }
}
