using SmurfGen.Core;
using SmurfGen.Generator.Pipeline;

namespace SmurfGen.Reader.Tests;

public class FitCacheTests
{
    [Fact]
    public void KeepsAnOutcomeButNotACrash()
    {
        var request = new FitRequest(UserCode.Method("return x * 1234.5;").Function(), new Settings([]));
        var fitted = new Outcome.TooSlow(1);
        Outcome Get(Func<Outcome> fit) => FitCache.Get(request, fit, CancellationToken.None);

        Assert.IsType<Outcome.Crashed>(Get(() => throw new InsufficientMemoryException()));
        Assert.Same(fitted, Get(() => fitted));
        Assert.Same(fitted, Get(() => new Outcome.TooSlow(2)));
    }
}
