/** Text to tokens, as docs/format.md specifies it. It needs no Lucene. Internal. */
package org.kstem.lucene.engine;
