namespace SmurfGen.Core.Serialization;

/// <summary>Why a text is not a saved design. The message is whole sentences; lines and columns count from 1.</summary>
public sealed class DesignFileException(int line, int column, string cause, string cure = DesignFileException.Restore)
    : Exception($"{cause}. {cure}.")
{
    private const string Restore = "Restore the file, or save the design again";

    public int Line { get; } = line;

    public int Column { get; } = column;
}
