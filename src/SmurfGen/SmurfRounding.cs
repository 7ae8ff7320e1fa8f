namespace SmurfGen;

/// <summary>How near a result with a format must be to the function, once that is saturated to the format.</summary>
public enum SmurfRounding
{
    /// <summary>Strictly less than one code away, so exact wherever the format holds the function's value.</summary>
    Faithful,

    /// <summary>At most half a code away. Beyond about ten bits this takes a far larger circuit.</summary>
    Nearest,
}
