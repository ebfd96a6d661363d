"""Stage 5: asks the search everything that a report needs beside the load itself."""
