namespace SmurfGen.Core.Synthesis;

/// <summary>Values that are each made once, by their type and a key.</summary>
internal sealed class Cache
{
    private readonly Dictionary<(Type Type, object Key), object?> values = [];

    public T Get<T>(object key, Func<T> make)
    {
        if (!values.TryGetValue((typeof(T), key), out object? value))
        {
            value = make();
            values[(typeof(T), key)] = value;
        }

        return (T)value!;
    }

    public bool Has<T>(object key) => values.ContainsKey((typeof(T), key));
}
