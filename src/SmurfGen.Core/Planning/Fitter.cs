using SmurfGen.Core.Searching;

namespace SmurfGen.Core.Planning;

/// <summary>Gives the parts of one job's plans their blocks, and keeps what it has worked out.</summary>
internal sealed class Fitter(Job job)
{
    private readonly Dictionary<object, object?> known = [];

    public Job Job => job;

    /// <summary>All the work of planning.</summary>
    public Budget Budget { get; } = new(inputs: 1);

    public bool IsStochastic => job.Settings.Coding == Coding.Unary;

    public T Once<T>(object key, Func<T> make) =>
        (T)(known.TryGetValue(key, out object? had) ? had : known[key] = make())!;

    /// <summary>A sketch or, with any effort, a real block that takes up to so many clocks more than that.</summary>
    public Fit? Fit(Part part, double effort, int spareClocks)
    {
        Fit sketch = Once(part, () => part.Sketch(this));
        int clocks = sketch.Block.Clocks == 0 ? 1
            : Math.Min(
                sketch.Block.Clocks + spareClocks, IsStochastic ? Limits.MaxStreamLength : Limits.MaxBinaryClocks);
        return effort == 0 ? sketch : Once((part, effort, clocks), () => part.Search(this, clocks, effort));
    }
}
